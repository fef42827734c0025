"""Give columns today's names, and labels their standard spelling."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from locostd.findings import Finding
from locostd.findings.phrases import listed, quoted
from locostd.mending.catalogue import catalogue
from locostd.mending.opened import Cells, Edit, OpenTable, Reason
from locostd.mending.outcome import Mend
from locostd.mending.places import Place
from locostd.rules import Table
from locostd.standard.variables import find_quantity, vocabulary


def renaming(finding: Finding) -> Mend:
    detail = f"Renamed from {finding.column}."
    if finding.variant == "sign":
        detail += " Its sign was not changed, and may be the older one."
    return Mend(code=finding.code, column=finding.details["new_name"], detail=detail)


def unsettled_signs(table: Table) -> str | None:
    """What to say of a table that had older names, if it has signals whose sign changed since."""
    doubtful = [
        name
        for name, variable in table.variables.items()
        if (quantity := find_quantity(variable.quantity))
        and (
            quantity.motion in vocabulary().old_sign_differs
            or quantity.motion.startswith(catalogue().old_sign_segments)
        )
    ]
    if not doubtful:
        return None
    return (
        "Renaming settles no sign. Files with the older names had the pelvis and trunk the other "
        "way round, lateral force positive to the right, and no agreed sign for rotation: check "
        f"{listed(doubtful)}."
    )


def merged(replacements: Mapping[str, str], present: Sequence[str]) -> dict[str, list[str]]:
    """Each new spelling that several of those `present` would share, with these."""
    spellings: dict[str, list[str]] = {}
    for text in dict.fromkeys(present):
        spellings.setdefault(replacements.get(text, text), []).append(text)
    return {new: olds for new, olds in spellings.items() if len(olds) > 1}


def merged_keys(opened: OpenTable, column: str, replacements: Mapping[str, str]) -> set[str]:
    """The texts whose new spelling would put rows under a key that other rows have."""
    key = opened.table.key
    if column not in key:
        return set()
    keys = pl.concat(frame.unique().cast(pl.String) for frame, _ in opened.read(key)).unique()
    new = keys.with_columns(pl.col(column).replace(replacements))
    return set(keys.filter(new.is_duplicated())[column]) & set(replacements)


def respelling(code: str, column: str, replacements: Mapping[str, str]) -> Edit:
    def cells(frame: pl.DataFrame, first: int) -> Iterator[Cells]:
        texts = frame[column].cast(pl.String)
        subjects = frame["subject"].cast(pl.String) if "subject" in frame else None
        found = (
            pl.DataFrame({"old": texts})
            .with_columns(subject=subjects)
            .with_row_index("row")
            .filter(pl.col("old").is_in(list(replacements)))
            .group_by("old", "subject", maintain_order=True)
            .agg("row")
        )
        for (old, subject), rows in zip(
            found[["old", "subject"]].rows(), found["row"], strict=True
        ):
            new = replacements[old]
            yield Cells(
                column,
                rows.to_numpy().astype(int),
                pl.repeat(new, len(rows), eager=True),
                Reason(code, f"Respelled {quoted(old)} as {quoted(new)}."),
                Place.of({"subject": new if column == "subject" else subject}),
            )

    return Edit(["subject", column], cells)
