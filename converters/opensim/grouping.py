"""Group motion files into trials: by what each holds, by its folder and by its name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from locostd.recording import Trial

from .companions import Companions, is_companion
from .naming import Label, home_of, role_in_name, trial_name
from .storage import peek_header
from .vocabulary import Role

_PARTNERS: tuple[Role, ...] = ("dynamics", "forces")


@dataclass(eq=False)
class _Walk:
    label: Label
    kinematics: list[Path]
    partners: dict[Role, list[Path]] = field(default_factory=dict)


def _role(path: Path) -> Role | None:
    header = peek_header(path)
    if header is None:  # a damaged file must fail its trial, not drop out of it
        return role_in_name(path) or "kinematics"
    roles = header.roles(path)
    order: tuple[Role, ...] = ("kinematics", *_PARTNERS)
    return next((role for role in order if role in roles), None)


def _attach(walks: list[_Walk], role: Role, files: dict[Label, list[Path]]) -> list[Path]:
    """Give the files of one role to their walks, and return those that fit none."""
    for walk in walks:
        if walk.label in files:
            walk.partners[role] = files.pop(walk.label)

    def fits(walk: _Walk, label: Label, nested: bool) -> bool:
        return not label.rules_out(walk.label) and (not nested or label.nests_with(walk.label))

    # A looser match counts only where it leaves no doubt in either direction.
    for nested in (True, False):
        for label in list(files):
            takers = [w for w in walks if role not in w.partners and fits(w, label, nested)]
            if not takers or any(a.label.rules_out(b.label) for a, b in combinations(takers, 2)):
                continue
            if any(other != label and fits(w, other, nested) for w in takers for other in files):
                continue
            if not nested and len(walks) > 1 and any(role in walk.partners for walk in walks):
                continue
            # Several takers may be solutions of one walk. Reading them will show.
            for other in takers[1:]:
                takers[0].kinematics += other.kinematics
                for kind, paths in other.partners.items():
                    takers[0].partners.setdefault(kind, []).extend(paths)
                walks.remove(other)
            takers[0].partners[role] = files.pop(label)
    return [path for paths in files.values() for path in paths]


def _trials_in(home: tuple[str, ...], files: dict[Role, list[Path]]) -> Iterator[Trial]:
    labelled: dict[Role, dict[Label, list[Path]]] = defaultdict(dict)
    for role, paths in files.items():
        for path in paths:
            labelled[role].setdefault(Label.of(path.stem), []).append(path)
    walks = [_Walk(label, paths) for label, paths in labelled["kinematics"].items()]
    orphans = [path for role in _PARTNERS for path in _attach(walks, role, labelled[role])]
    for walk in walks:
        alike = len({Label.of(path.stem) for path in walk.kinematics}) == 1
        name = trial_name(walk.kinematics[0]) if alike else home[-1].strip("/\\:")
        partners = [path for role in _PARTNERS for path in walk.partners.get(role, ())]
        yield Trial(name or walk.kinematics[0].stem, (*walk.kinematics, *partners))
    yield from (Trial(path.stem, (path,)) for path in orphans)


def group_trials(files: Sequence[Path]) -> list[Trial]:
    given = [path for path in files if is_companion(path)]
    motions = {path: _role(path) for path in files if not is_companion(path)}
    homes: dict[tuple[str, ...], dict[Role, list[Path]]] = defaultdict(lambda: defaultdict(list))
    roles = [role for role in motions.values() if role]
    # One file of each kind is one trial, wherever they lie, unless their paths say otherwise.
    together = len(set(roles)) == len(roles) and not any(
        Label.of("/".join(home_of(a))).rules_out(Label.of("/".join(home_of(b))))
        for a, b in combinations([path for path, role in motions.items() if role], 2)
    )
    for path, role in motions.items():
        if role:
            homes[next(iter(homes)) if together and homes else home_of(path)][role].append(path)
    trials = [trial for home, found in homes.items() for trial in _trials_in(home, found)]
    if not trials:  # so that reading says why these hold nothing
        return [Trial(path.stem, (path,)) for path in motions or given]
    companions = Companions()
    extra = given if len(trials) == 1 else []
    return [
        Trial(trial.name, (*trial.files, *companions.of(trial.files, extra))) for trial in trials
    ]
