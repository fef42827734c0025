"""How a sensor was worn, in words: where its axes point on a person standing upright."""

from __future__ import annotations

import re
from functools import cache
from itertools import product
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from locostd.errors import UsageError
from locostd.standard.frames import frame

Vector = tuple[int, int, int]

# In the global frame's order: forward, left, up.
DIRECTIONS: dict[str, Vector] = {
    "forward": (1, 0, 0),
    "backward": (-1, 0, 0),
    "left": (0, 1, 0),
    "right": (0, -1, 0),
    "up": (0, 0, 1),
    "down": (0, 0, -1),
}
_SYNTAX = (
    "Say where two or three of the device's axes point on a person standing upright, such as"
    f" x:down,y:forward. The directions are {', '.join(DIRECTIONS)}."
)


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@cache
def mountings() -> tuple[dict[str, str], ...]:
    """The 24 right-handed mountings, each as the directions of x, y and z."""
    return tuple(
        dict(zip(frame("device").suffixes, (x, y, z), strict=True))
        for x, y, z in product(DIRECTIONS, repeat=3)
        if _cross(DIRECTIONS[x], DIRECTIONS[y]) == DIRECTIONS[z]
    )


def format_mounting(directions: dict[str, str]) -> str:
    return ",".join(f"{axis}:{direction}" for axis, direction in directions.items())


def parse_mounting(text: str) -> dict[str, str]:
    """The directions of all three axes. Raises UsageError unless the text fits one mounting."""
    given: dict[str, str] = {}
    for pair in text.lower().split(","):
        match = re.fullmatch(r"\s*(\w)\s*[:=]\s*(\w+)\s*", pair)
        if not match or match[1] not in frame("device").suffixes or match[2] not in DIRECTIONS:
            raise UsageError(f"{pair.strip()!r} is not a mounting's axis and direction. {_SYNTAX}")
        if match[1] in given:
            raise UsageError(f"The mounting gives {match[1]} twice. {_SYNTAX}")
        given[match[1]] = match[2]
    if len(given) < 2:
        raise UsageError(f"One axis does not settle a mounting. {_SYNTAX}")
    if len({tuple(map(abs, DIRECTIONS[word])) for word in given.values()}) < len(given):
        raise UsageError(f"The mounting puts two axes on one line. {_SYNTAX}")
    for mounting in mountings():
        if given.items() <= mounting.items():
            return mounting
    raise UsageError(
        "The mounting is left-handed, which no rotation can mend. Check each direction, or give"
        " only the two axes that you are sure of."
    )


def _from_mapping(value: Any) -> Any:
    """A recipe may write the mounting as a mapping."""
    return format_mounting(value) if isinstance(value, dict) else value


def _checked(text: str) -> str:
    parse_mounting(text)
    return text


MountingText = Annotated[str, BeforeValidator(_from_mapping), AfterValidator(_checked)]
