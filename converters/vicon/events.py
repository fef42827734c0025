"""The foot strikes and foot offs among a file's events."""

from __future__ import annotations

from functools import cache
from typing import Literal

import numpy as np

from locostd.recording import Event, Side

from .capture import ListedEvent
from .person import Person
from .vocabulary import vocabulary


def _plain(text: str) -> str:
    return "".join(letter for letter in text.lower() if letter.isalnum())


@cache
def _spellings() -> dict[str, tuple[Literal["strike", "off"], Side]]:
    words = vocabulary()
    return {
        _plain(label): (kind, side)
        for kind, names in words.events.items()
        for name in names
        for side, spelt in words.sides.items()
        for side_word in (spelt.letter, spelt.context)
        for label in (side_word + name, name + side_word)
    }


def _meaning(listed: ListedEvent) -> tuple[Literal["strike", "off"], Side] | None:
    known = _spellings()
    return known.get(_plain(listed.context + listed.label)) or known.get(_plain(listed.label))


def foot_events(person: Person) -> tuple[Event, ...]:
    """This person's events within the recorded frames, in order and each once."""
    limits = vocabulary().limits
    time_s = person.capture.time_s
    listed = [
        event
        for event in person.capture.events
        if np.isfinite(event.time_s)
        and (person.alone or not person.name or event.subject.strip().lower() in ("", person.name))
    ]
    events: list[Event] = []
    last_s: dict[object, float] = {}
    outside = 0
    for event in sorted(listed, key=lambda event: event.time_s):
        if (meaning := _meaning(event)) is None:
            continue
        at_s = event.time_s
        frame = min(int(np.searchsorted(time_s, at_s - limits.event_rounding_s)), len(time_s) - 1)
        if abs(time_s[frame] - at_s) <= limits.event_rounding_s:
            at_s = float(time_s[frame])
        if not time_s[0] <= at_s <= time_s[-1]:
            outside += 1
        elif at_s - last_s.get(meaning, -np.inf) > limits.same_event_s:
            events.append(Event(*meaning, at_s))
            last_s[meaning] = at_s
    if listed and not events and not outside:
        person.note(
            f"None of the file's {len(listed)} events is named as a foot strike or foot off with a"
            " side (such as Foot Strike or RHS), so they were not used."
        )
    if outside:
        person.note(f"{outside} foot events lie outside the recorded frames, and were left out.")
    return tuple(events)
