"""The options that settle a file which can be read in more than one way."""

from __future__ import annotations

import codecs
from typing import Any, Literal

from pydantic import Field, NonNegativeInt, PositiveInt, field_validator

from locostd.standard.loading import Model

# Words, because a shell would swallow most of these characters.
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMALS = {"point": ".", "comma": ","}


class TextOptions(Model):
    """For any text file. Mix it into a converter's options."""

    encoding: str | None = Field(
        None, description="The text encoding, such as cp1250, where the file does not show it"
    )
    delimiter: Literal["comma", "semicolon", "tab", "bar", "space"] | None = Field(
        None, description="What stands between the cells, where the file does not show it"
    )
    decimal: Literal["point", "comma"] | None = Field(
        None, description="The decimal mark, where a number such as 1,234 could be read both ways"
    )

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        try:
            "a".encode(name)  # also refuses codecs that are not for text, such as zlib
        except (LookupError, ValueError):
            raise ValueError(f"{name!r} is not a known encoding, such as utf-8 or cp1252") from None
        return codecs.lookup(name).name

    @field_validator("delimiter", mode="before")
    @classmethod
    def _delimiter_as_word(cls, value: Any) -> Any:
        words = {mark: word for word, mark in DELIMITERS.items()} | {"\\t": "tab"}
        return words.get(value, value) if isinstance(value, str) else value

    @field_validator("decimal", mode="before")
    @classmethod
    def _decimal_as_word(cls, value: Any) -> Any:
        words = {mark: word for word, mark in DECIMALS.items()} | {"dot": "point"}
        return words.get(value, value) if isinstance(value, str) else value


class TableOptions(TextOptions):
    """For a table whose layout is not fixed by a format."""

    header_row: NonNegativeInt | tuple[PositiveInt, ...] | None = Field(
        None,
        description="The row with the column names, counted from 1; several rows, whose cells are "
        "then joined with spaces; or 0 for none",
    )
    sheet: str | None = Field(
        None,
        coerce_numbers_to_str=True,
        description="The sheet of a workbook, or the MATLAB variable, such as data.angles",
    )

    @field_validator("header_row", mode="before")
    @classmethod
    def _rows_from_text(cls, value: Any) -> Any:
        return value.split(",") if isinstance(value, str) and "," in value else value
