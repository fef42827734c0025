"""Give the lab's participants their subject IDs."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import count

from locostd.dataset.manifest import Participant
from locostd.errors import UsageError
from locostd.reading.files import natural_order
from locostd.standard.spelling import did_you_mean
from locostd.standard.subjects import SubjectId, subject_id_fault, subject_rules


def is_subject_id(text: str) -> bool:
    return subject_id_fault(text) is None


def subject_id_pattern() -> str:
    """What a subject ID looks like inside a longer name."""
    rules = subject_rules()
    letters = sorted(map(len, rules.populations))
    return (
        f"[A-Z0-9]{{{rules.dataset_length.min},{rules.dataset_length_tolerated}}}"
        f"_[A-Z]{{{letters[0]},{letters[-1]}}}"
        f"[0-9]{{{rules.number_length.min},{rules.number_length.max}}}"
    )


def check_dataset_code(code: str) -> str:
    if not is_subject_id(str(SubjectId(code, "AB", 1))):
        length = subject_rules().dataset_length
        raise ValueError(
            f"The dataset code {code!r} must be {length.min} to {length.max} capital letters or "
            "digits, such as UM21."
        )
    return code


def check_population(code: str) -> str:
    known = subject_rules().populations
    if code not in known:
        raise ValueError(
            f"{code!r} is not a population.{did_you_mean(code, known)}"
            f" The populations are {', '.join(known)}."
        )
    return code


def _own_number(code: str) -> int | None:
    """The one number in a code such as P07, if an ID can hold it."""
    numbers = re.findall(r"[0-9]+", code)
    fits = len(numbers) == 1 and len(numbers[0].lstrip("0")) <= subject_rules().number_length.max
    return int(numbers[0]) or None if fits else None


def number_participants(
    dataset: str,
    people: Iterable[tuple[str, str]],
    taken: Collection[str] = (),
    earlier: Iterable[Participant] = (),
) -> list[Participant]:
    """IDs for (population, code) pairs, avoiding those `taken`.

    An ID given `earlier` is kept and never given to another. Otherwise a code keeps its own number
    where it can, so that P07 is subject 07, and the rest take the lowest free ones.
    """
    given = {(p.population, p.code): p.subject for p in earlier if p.subject not in taken}
    used = {*taken, *given.values()}
    new = sorted(set(people) - set(given), key=lambda pair: (pair[0], natural_order(pair[1])))
    wishes = Counter((population, _own_number(code)) for population, code in new)
    for population, code in new:
        number = _own_number(code)
        subject = str(SubjectId(dataset, population, number or 0))
        if number and wishes[population, number] == 1 and subject not in used:
            given[population, code] = subject
            used.add(subject)
    for population, code in (pair for pair in new if pair not in given):
        candidates = (str(SubjectId(dataset, population, number)) for number in count(1))
        subject = next(candidate for candidate in candidates if candidate not in used)
        if not is_subject_id(subject):
            raise UsageError(
                f"The dataset code {dataset} has no subject number left for the population "
                f"{population}. Split the study into several dataset codes."
            )
        given[population, code] = subject
        used.add(subject)
    pairs = sorted(given.items(), key=lambda item: natural_order(item[1]))
    return [Participant(population=key[0], code=key[1], subject=subject) for key, subject in pairs]
