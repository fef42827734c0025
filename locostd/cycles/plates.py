"""Each foot's force and centre of pressure on the plates' own clock."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from locostd.cycles.banks import Bank, find_track
from locostd.cycles.contacts import Contact, find_contacts, unloaded_level_n
from locostd.cycles.settings import settings
from locostd.recording import Change, Side

if TYPE_CHECKING:
    from locostd.cycles.kinetics import Support


def foot_contacts(banks: Sequence[Bank], side: Side, mass_kg: float | None) -> list[Contact]:
    track = find_track(banks, "grf_vertical", side)
    if track is None:
        return []
    return find_contacts(track.time_s, track.values * track.factor_to("N", mass_kg), mass_kg)


def remove_offset(
    banks: Sequence[Bank], side: Side, mass_kg: float | None, log: list[Change]
) -> None:
    """Subtract what the plate reads during this foot's swings."""
    track = find_track(banks, "grf_vertical", side)
    if track is None:
        return
    newtons = track.factor_to("N", mass_kg)
    level_n = unloaded_level_n(track.values * newtons)
    if abs(level_n) > settings().contact.negligible_offset_n:
        track.values[:] -= level_n / newtons
        detail = f"The {side} vertical force reads {level_n:.0f} N unloaded: this was subtracted."
        log.append(Change(kind="repair", detail=detail, variable="grf_vertical"))


def move_pressure_origin(
    banks: Sequence[Bank], contacts: Mapping[Side, Sequence[Contact]], log: list[Change]
) -> None:
    """Measure from where each stance began, so that steps on different plates can be pooled."""
    share, moved = settings().kinetics.pressure_origin_share, False
    for bank in (bank for bank in banks if bank.kind == "pressure"):
        for side, own in contacts.items():
            force, rows = find_track(banks, "grf_vertical", side), bank.rows(side)
            if force is None or not rows:
                continue
            moved = True
            for contact in own:
                load = force.values[contact.start : contact.stop]
                origin_s = force.time_s[contact.start + int((load >= share * load.max()).argmax())]
                first, origin = bank.time_s.searchsorted([contact.start_s, origin_s])
                last = bank.time_s.searchsorted(contact.end_s, "right")
                if contact.has_onset and origin < last:
                    bank.values[rows, first:last] -= bank.values[rows, origin : origin + 1]
                else:
                    bank.values[rows, first:last] = np.nan
            least = settings().kinetics.least_pressure_share * np.fmax.reduce(force.values)
            light = np.flatnonzero(~(force.bank.at(bank.time_s, force.values) >= least))
            bank.values[np.array(rows)[:, None], light] = np.nan
    if moved:
        detail = (
            "The centre of pressure is measured from where it was when the stance's force first"
            f" reached {share:.0%} of its peak."
        )
        log.append(Change(kind="frame", detail=detail))


def blank_unloaded(banks: Sequence[Bank], support: Mapping[Side, Support]) -> None:
    """Keep noise, other feet and made-up zeros from leaking into a contact's first samples."""
    for bank in (bank for bank in banks if bank.kind in ("force", "pressure")):
        for side, known in support.items():
            if known.loaded is not None:
                unloaded = ~known.loaded.contain(bank.time_s)
                for row in bank.rows(side):
                    bank.values[row, unloaded] = 0.0 if bank.kind == "force" else np.nan
