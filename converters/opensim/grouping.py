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

_ROLES: tuple[Role, ...] = ("kinematics", "dynamics", "forces")
_PARTNERS = _ROLES[1:]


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
    return next((role for role in _ROLES if role in roles), None)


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


def _trials_in(home: tuple[str, ...], roles: dict[Path, Role]) -> Iterator[Trial]:
    labelled: dict[Role, dict[Label, list[Path]]] = defaultdict(dict)
    for path, role in roles.items():
        labelled[role].setdefault(Label.of(path.stem), []).append(path)
    walks = [_Walk(label, paths) for label, paths in labelled["kinematics"].items()]
    orphans = [path for role in _PARTNERS for path in _attach(walks, role, labelled[role])]
    for walk in walks:
        alike = len({Label.of(path.stem) for path in walk.kinematics}) == 1
        name = trial_name(walk.kinematics[0]) if alike else home[-1].strip("/\\:")
        partners = [path for role in _PARTNERS for path in walk.partners.get(role, ())]
        yield Trial(name or walk.kinematics[0].stem, (*walk.kinematics, *partners))
    yield from (Trial(path.stem, (path,)) for path in orphans)


def _is_one_trial(roles: dict[Path, Role]) -> bool:
    """One file of each kind is one trial, wherever they lie, unless their paths say otherwise."""
    if len(set(roles.values())) < len(roles) or "kinematics" not in roles.values():
        return False
    # Where no name tells its file's kind, the names have to differ in something else.
    named = any(role_in_name(Path(path.name)) for path in roles)
    for a, b in combinations(roles, 2):
        if Label.of("/".join(home_of(a))).rules_out(Label.of("/".join(home_of(b)))):
            return False
        if (named or a.parent != b.parent) and Label.of(a.stem).rules_out(Label.of(b.stem)):
            return False
    return True


def group_trials(files: Sequence[Path]) -> list[Trial]:
    given = [path for path in files if is_companion(path)]
    roles = {path: role for path in files if not is_companion(path) and (role := _role(path))}
    if not roles:  # so that reading says why these hold nothing
        return [Trial(path.stem, (path,)) for path in [p for p in files if p not in given] or given]
    if _is_one_trial(roles):
        ordered = sorted(roles, key=lambda path: _ROLES.index(roles[path]))
        trials = [Trial(trial_name(ordered[0]), tuple(ordered))]
    else:
        homes: dict[tuple[str, ...], dict[Path, Role]] = defaultdict(dict)
        for path, role in roles.items():
            homes[home_of(path)][path] = role
        trials = [trial for home, found in homes.items() for trial in _trials_in(home, found)]
    # Among several trials, a model found far from all of them could be anybody's.
    companions = Companions(given if len(trials) == 1 else [])
    return [Trial(trial.name, (*trial.files, *companions.of(trial.files))) for trial in trials]
