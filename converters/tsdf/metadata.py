"""Read a TSDF metadata file into one description for each binary."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any, Literal

from locostd.errors import SourceError
from locostd.reading.documents import read_json
from locostd.reading.faults import excerpt
from locostd.reading.files import inside

from .vocabulary import plain, vocabulary

_SNIFFED_BYTES = 262_144
_FAULTS_SHOWN = 3

Position = tuple[str | int, ...]


@dataclass(frozen=True)
class Channel:
    name: str
    unit: str

    @property
    def stated_unit(self) -> str:
        """Empty where the label says that there is none."""
        return "" if self.unit.lower() in vocabulary().unitless else self.unit


@dataclass(frozen=True)
class Binary:
    """One file of numbers, row after row. `position` is its place in the metadata's nesting."""

    path: Path
    metadata_path: Path
    position: Position
    identity: tuple[str, str, str]  # subject, study and device
    start: datetime
    end: datetime
    rows: int
    channels: tuple[Channel, ...]
    scale_factors: tuple[float, ...]
    dtype: str  # as NumPy writes it, such as <i2
    time_encode: str
    rate_hz: float | None

    @property
    def time_column(self) -> int | None:
        names = (plain(channel.name) for channel in self.channels)
        return next((i for i, name in enumerate(names) if name in vocabulary().time_channels), None)

    @property
    def span_s(self) -> float:
        return unix_s(self.end) - unix_s(self.start)


def unix_s(moment: datetime) -> float:
    """A date with no time zone counts as UTC, so that no result depends on this computer's."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp()


def sniff(path: Path) -> Literal["tsdf", "paradigma"] | None:
    """Whose metadata this is, if it is TSDF. A damaged file is still claimed, to be explained."""
    if path.suffix.lower() != ".json":
        return None
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            # Without its zero bytes, UTF-16 shows the same keys.
            text = file.read(_SNIFFED_BYTES).replace(b"\0", b"").decode("latin-1")
    except OSError:
        return None
    signs = [f'"{key}"' in text for key in ("metadata_version", "endianness", "start_iso8601")]
    named = '"file_name"' in text or path.stem.lower().endswith("meta")
    if not (named and any(signs)) and not all(signs):
        return None
    return "paradigma" if re.search(vocabulary().paradigma_channels, text) else "tsdf"


def read_metadata(path: Path) -> list[Binary]:
    """The binaries that the file describes. They are not opened."""
    is_json = path.suffix.lower() == ".json"
    found = list(_descriptions(read_json(path), {}, ())) if is_json else []
    if not found:
        raise SourceError(
            path,
            "This is not TSDF metadata, which is a JSON file with a file_name in it.",
            fix="Give the *_meta.json file that lies beside the binaries.",
        )
    faults = list(dict.fromkeys(fault for _, fields in found for fault in _faults(fields)))
    if faults:
        first = next(fields for _, fields in found if any(_faults(fields)))
        more = len(faults) - _FAULTS_SHOWN
        raise SourceError(
            path,
            " ".join(["This is not valid TSDF metadata.", *faults[:_FAULTS_SHOWN]])
            + (f" There are {more} more faults." if more > 0 else ""),
            place=f"the entry for {excerpt(str(first['file_name']))}",
            fix="Correct the metadata, or export it again.",
        )
    binaries = [_binary(path, position, fields) for position, fields in found]
    if len({binary.path for binary in binaries}) < len(binaries):
        paths = [binary.path for binary in binaries]
        twice = next(one for one in paths if paths.count(one) > 1)
        cause = f"Two entries describe the same file, {excerpt(twice.name)}."
        raise SourceError(path, cause, fix="Correct the file_name of one.")
    return binaries


def _descriptions(
    node: Any, inherited: dict[str, Any], position: Position
) -> Iterator[tuple[Position, dict[str, Any]]]:
    """Each object that has a `file_name`, with the fields of the objects around it."""
    if isinstance(node, list):
        for index, item in enumerate(node):
            yield from _descriptions(item, inherited, (*position, index))
    elif isinstance(node, dict):
        nested = {key: value for key, value in node.items() if _holds_objects(value)}
        fields = dict(inherited)
        for key, value in node.items():
            name = vocabulary().legacy_keys.get(key) or key
            if key not in nested and (name == key or name not in node):
                # Older files give a lone channel as text.
                is_lone = name in ("channels", "units") and isinstance(value, str)
                fields[name] = [value] if is_lone else value
        if "file_name" in node and "file_name" in fields:
            yield position, fields
        for key, value in nested.items():
            yield from _descriptions(value, fields, (*position, key))


def _holds_objects(value: Any) -> bool:
    return isinstance(value, dict) or (isinstance(value, list) and any(map(_holds_objects, value)))


def _is_date(value: object) -> bool:
    # Python would take a date alone, as midnight.
    return not isinstance(value, str) or (
        len(value) > len("2021-06-27") and math.isfinite(unix_s(datetime.fromisoformat(value)))
    )


@cache
def _validator() -> Any:
    import jsonschema

    schema = json.loads(Path(__file__).with_name("metadata.schema.json").read_text("utf-8"))
    formats = jsonschema.FormatChecker(formats=())
    formats.checks("iso8601", raises=(ValueError, OverflowError))(_is_date)
    return jsonschema.Draft202012Validator(schema, format_checker=formats)


def _faults(fields: dict[str, Any]) -> Iterator[str]:
    errors = list(_validator().iter_errors(fields))
    for error in errors:
        if error.validator == "required":
            missing = [key for key in error.validator_value if key not in fields]
            yield f"It lacks {', '.join(missing)}."
        else:
            found = excerpt(json.dumps(error.instance, ensure_ascii=False))
            yield f"{error.path[0]} has {found}, and must be {error.schema['description']}."
    if errors:
        return
    count = len(fields["channels"])
    if len(fields["units"]) != count:
        yield f"The channels number {count}, and the units {len(fields['units'])}."
    factors = _scale_factors(fields)
    if len(factors) != count:
        yield f"The channels number {count}, and the scale_factors {len(factors)}."
    if not all(abs(factor) < 1e300 for factor in factors):
        yield "One of the scale_factors is not a finite number."


def _scale_factors(fields: dict[str, Any]) -> list[float]:
    given = fields.get("scale_factors") or [1]
    factors: list[float] = given if isinstance(given, list) else [given]
    names = [plain(name) for name in fields["channels"]]
    # A time file beside the values inherits their list, which is not meant for it.
    if len(names) == 1 < len(factors) and names[0] in vocabulary().time_channels:
        return [1]
    return factors * len(names) if len(factors) == 1 else factors


def _binary(path: Path, position: Position, fields: dict[str, Any]) -> Binary:
    order = ">" if fields["endianness"] == "big" else "<"
    rates = (fields.get(key, 0) for key in vocabulary().rate_keys)
    return Binary(
        path=inside(path.parent, fields["file_name"], source=path, place="file_name"),
        metadata_path=path,
        position=position,
        identity=(str(fields["subject_id"]), str(fields["study_id"]), str(fields["device_id"])),
        start=datetime.fromisoformat(fields["start_iso8601"]),
        end=datetime.fromisoformat(fields["end_iso8601"]),
        rows=int(fields["rows"]),
        channels=tuple(map(Channel, fields["channels"], fields["units"])),
        scale_factors=tuple(map(float, _scale_factors(fields))),
        dtype=f"{order}{fields['data_type'][0]}{int(fields['bits']) // 8}",
        time_encode=fields.get("time_encode") or "",
        rate_hz=next((float(r) for r in rates if type(r) in (int, float) and 0 < r < 1e12), None),
    )
