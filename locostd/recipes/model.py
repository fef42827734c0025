"""What a `study.yaml` may hold. It is data only: nothing in it is run."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from locostd.conversion.numbering import check_dataset_code, check_population
from locostd.standard.loading import Model
from locostd.standard.metadata import Value
from locostd.standard.subjects import parse_subject_id

RECIPE_VERSION = 1
TODO = "TODO"  # what `locostd init` writes where only the user can know


def _check_subject_id(text: str) -> str:
    parse_subject_id(text)
    return text


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str) else value


Population = Annotated[str, AfterValidator(check_population)]
Patterns = Annotated[list[str], BeforeValidator(_as_list, json_schema_input_type=str | list[str])]


class Section(Model):
    model_config = ConfigDict(coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _blank_is_absent(cls, data: Any) -> Any:
        """People leave a key with nothing after it."""
        if isinstance(data, dict):
            return {key: value for key, value in data.items() if value is not None}
        return {} if data is None else data


class Subject(Section):
    """One participant. Every further key goes into subject_metadata, such as weight_kg."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, Value]

    id: Annotated[str, AfterValidator(_check_subject_id)] | None = Field(
        None, description="The subject ID. Without it, one is made from the dataset code"
    )
    population: Population | None = Field(None, description="Such as AB, PD or TFA")


class SheetColumn(Section):
    column: str = Field(description="The column's name in the sheet")
    unit: str | None = Field(None, description="Its unit, if not the key's own: cm, mm or lb")
    values: dict[str, Value] = Field({}, description="What each of its words stands for")


def _as_column(value: Any) -> Any:
    return {"column": value} if isinstance(value, str) else value


class SubjectSheet(Section):
    """The lab's own table of participants: CSV, TSV or Excel."""

    file: str = Field(description="Its path from the recipe's folder")
    subject: str = Field(description="The column with the codes that name participants in paths")
    columns: dict[
        str,
        Annotated[
            SheetColumn, BeforeValidator(_as_column, json_schema_input_type=str | SheetColumn)
        ],
    ] = Field(description="For id, population and each metadata key, the column that holds it")
    options: dict[str, Any] = Field({}, description="sheet, header_row, encoding and the like")


class Settings(Section):
    """What can be said of a set of trials."""

    task: str | None = Field(None, description="A standard task, or a label listed under tasks")
    task_id: str | None = Field(None, description="The task's variant, in snake_case")
    task_info: str | dict[str, Value] | None = Field(None, description="Such as speed_m_s: 1.2")
    options: dict[str, Any] = Field({}, description="As listed by `locostd formats FORMAT`")
    skip: bool | None = Field(None, description="Leave these trials out")


class Override(Settings):
    """Settings for the trials that have a file matching `files`."""

    files: Patterns = Field(min_length=1, description="Path patterns, from the recipe's folder")
    subject: str | None = Field(None, description="A subject ID, or the lab's own code")
    population: Population | None = Field(None, description="Such as AB, PD or TFA")


class Trials(Override):
    """Trials found by patterns with *, **, ?, {subject}, {task}, {trial} and {population}."""

    exclude: Patterns = Field([], description="Patterns of files to pass over")
    format: str | None = Field(None, description="The format, if it is not to be detected")
    name: str | None = Field(None, description="Makes the files one trial, with this name")


class Recipe(Section):
    """A locostd study recipe."""

    format_version: Literal[1]
    dataset: Annotated[str, AfterValidator(check_dataset_code)] = Field(
        description="The code that starts every subject ID, such as UM21"
    )
    population: Population | None = Field(None, description="For subjects that have none")
    defaults: dict[str, Any] = Field(
        {}, description="Options for all trials whose format has them, such as task or lowpass_hz"
    )
    subjects: dict[str, Subject] = Field({}, description="Participants, by the lab's own code")
    subject_sheet: SubjectSheet | None = None
    tasks: dict[str, Settings] = Field({}, description="What each {task} label in a path means")
    trials: list[Trials] = Field(min_length=1)
    overrides: list[Override] = []


def recipe_json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | Recipe.model_json_schema()
