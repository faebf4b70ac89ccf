"""Which column of life data is which, by its header and by its cells."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from core import InputError
from core.lifetimes.distributions import Floats
from dashboard.records import life_data_words as known
from dashboard.records import vocabulary
from dashboard.records.contents import MOSTLY, Contents, by_content, first
from dashboard.records.header_words import LIFETIME_HEADERS
from dashboard.records.life_data_words import guess_statuses, words_of
from dashboard.records.measures import without_unit
from dashboard.tables import RawTable, normalise
from dashboard.tables.units import split_unit

LIFE_ROLES = {
    "time": (
        "Lifetime",
        "The column with the age at which each part failed, was found failed or was last seen.",
    ),
    "status": (
        "Failed or not",
        "The column that tells failed parts from working ones. Without one, all failed.",
    ),
    "count": ("Number of parts", "The column with the number of parts that each row stands for."),
    "last_working": (
        "Last seen working at",
        "For failures found at an inspection: the column with the age at the inspection before.",
    ),
    "entry": (
        "Watched from age",
        "The column with each part's age when the records began, where earlier failures are missing.",
    ),
    "failed_count": ("Number failed", "For a row that counts the failures at one age."),
    "working_count": ("Number still working", "For a row that also counts the parts last seen at that age."),
}
# How Minitab and R write an open end. Other ways to write "no value" are known to every column.
OPEN_ENDS = frozenset(("*", ".", "na", "inf", "+inf", "-inf", "infinity", "∞"))


def guess_life_columns(raw: RawTable, fixed: Mapping[str, str]) -> dict[str, str]:
    """Role -> header. ``fixed`` holds the user's own choices, with "" for no column."""
    return {role: header for role, header in _Guess(raw, fixed).columns().items() if header}


def is_life_data(raw: RawTable) -> bool:
    """True only where the cells leave no doubt: no dates, and ages beside a status, bound or count."""
    guess = _Guess(raw, {})
    if guess.is_dated:
        return False
    found = guess.columns()
    vehicles = vocabulary.ranked(guess.free, "vehicle")
    if not found["time"] or any(map(guess.repeats, vehicles)):
        return False
    statuses = guess.values(found["status"]) if found["status"] else []
    understood = all(guess.meanings(found["status"]).values())
    coded = 0 < len(statuses) <= 2 and not vehicles and guess.is_number(found["status"])
    if statuses and not (understood or coded):
        return False
    return bool(statuses or found["failed_count"] or (found["last_working"] and not vehicles))


def unused_columns(raw: RawTable, headers: Mapping[str, str]) -> dict[str, list[str]]:
    """The columns left over that would change the result if they had a role, each with the likely roles."""
    guess = _Guess(raw, headers)
    named = {*vocabulary.ranked(guess.free, "vehicle"), *vocabulary.ranked(guess.free, "component")}
    likely = {}
    for header in guess.free:
        if header in named or words_of(header) & known.OTHER_THINGS or not guess.is_number(header):
            continue
        values, ages = guess.numbers(header), guess.numbers(headers["time"])
        distinct = set(values[np.isfinite(values)].tolist())
        if len(distinct) < 2 or guess.numbers_rows(header):
            continue
        binary, earlier = distinct == {0, 1}, not (values > ages).any() and guess.may_be_age(header)
        roles = {
            "status": binary,
            "count": not binary and guess.is_count(header),
            "entry": not binary and earlier,
            "last_working": not binary and earlier,
        }
        if fitting := [role for role, fits in roles.items() if fits and role not in headers]:
            likely[header] = fitting
    return likely


def is_vague_start(header: str) -> bool:
    words = words_of(header)
    return not words & (known.LOWER | known.LAST_SEEN | known.ENTRY)


class _Guess(Contents):
    def __init__(self, raw: RawTable, fixed: Mapping[str, str]) -> None:
        super().__init__(raw)
        self.found = {role: fixed[role] for role in (*LIFE_ROLES, "component") if role in fixed}

    @property
    def free(self) -> list[str]:
        return [header for header in by_content(list(self.raw.headers)) if header not in self.found.values()]

    @cached_property
    def is_dated(self) -> bool:
        return any(
            vocabulary.names_a_date(header) or self.is_date(header)
            for header in by_content(list(self.raw.headers))
        )

    def columns(self) -> dict[str, str]:
        """The roles that a header names most surely go first."""
        for role, guess in (
            ("entry", self._entry),
            ("last_working", self._last_working),
            ("working_count", self._working_count),
            ("failed_count", self._failed_count),
            ("time", self._time),
            ("status", self._status),
            ("count", self._count),
            ("component", self._component),
        ):
            if role not in self.found and (header := guess()):
                self.found[role] = header
        meanings = self.meanings(self.found.get("status", "")).values()
        if "time" not in self.found and (self.found.get("failed_count") or (meanings and all(meanings))):
            self.found["time"] = self._time_beside_failures()
        self._place_vague_start()
        return dict.fromkeys(LIFE_ROLES, "") | self.found

    def _entry(self) -> str:
        return first(self.free, lambda header: words_of(header) & known.ENTRY and self._is_age(header))

    def _last_working(self) -> str:
        def suits(header: str) -> bool:
            words = words_of(header)
            paired = any(
                words_of(other) & known.UPPER and self._is_bare_age(other)
                for other in self.free
                if other != header
            )
            named = (words & known.LAST_SEEN and words & known.SEEN) or (words & known.LOWER and paired)
            return bool(named) and self._is_age(header)

        return first(self.free, suits)

    def _working_count(self) -> str:
        if not self._counts_of(known.FAILED | known.FAILURES):
            return ""
        return first(self._counts_of(known.WORKING), lambda header: self._most(header) > 1)

    def _failed_count(self) -> str:
        """Up to 3, the numbers in a column called "failed" are codes."""

        def counts(header: str) -> bool:
            plural = words_of(header) & (known.FAILURES | known.NUMBER_OF)
            return bool(self.found.get("working_count")) or self._most(header) > (1 if plural else 3)

        return (
            "" if self.found.get("status") else first(self._counts_of(known.FAILED | known.FAILURES), counts)
        )

    def _time(self) -> str:
        named = self.free if len(self.raw.headers) == 1 else vocabulary.ranked(self.free, "time")
        plain = vocabulary.ranked(self.free, "time", LIFETIME_HEADERS)
        ages = [header for header in self.free if not self.is_dated and self._is_bare_age(header)]
        bounded = self.found.get("last_working") or self.found.get("entry") or any(map(self._is_start, ages))
        bounded = bounded or any(words_of(header) == {"time2"} for header in ages)
        ends = [header for header in ages if words_of(header) & (known.UPPER | known.ENDS)]
        return (
            first(ends, lambda header: bounded and header not in plain)
            or first(named, self.is_measure)
            # A plainly named one is taken whatever it holds, so that its cells get the blame.
            or first(plain, lambda header: self.values(header) and not self.is_date(header))
            or first(ages, lambda header: words_of(header) & known.MEASURES and not self._is_start(header))
        )

    def _time_beside_failures(self) -> str:
        """Once the file is known to tell failures, a looser name will do, or any if there is no other."""
        ages = [header for header in self.free if not self.is_dated and self._is_age(header)]
        named = first(ages, lambda header: words_of(header) & known.MEASURES and not self._is_start(header))
        return named or (ages[0] if len(ages) == 1 else "")

    def _status(self) -> str:
        def mentions_censoring(header: str) -> bool:
            return self.has_few_values(header) and any(
                vocabulary.word_meaning(value) in ("end", "working") for value in self.values(header)
            )

        named = vocabulary.ranked(self.free, "status") + [h for h in self.free if words_of(h) == {"delta"}]
        if self.found.get("failed_count"):
            return ""
        return (
            first([*named, *self.free], lambda header: self._tells_failures(header, header in named))
            or first(named, self.has_few_values)
            or first(self.free, mentions_censoring)
        )

    def _count(self) -> str:
        others = [
            header
            for header in self.free
            if words_of(header) & known.TOTALS and not words_of(header) & known.MEASURES
        ]
        return first([*vocabulary.ranked(self.free, "count"), *others], self.is_count)

    def _component(self) -> str:
        """A part number that never repeats is a serial number."""
        named = vocabulary.ranked(self.free, "component")
        named += vocabulary.ranked(self.free, "component", ("subset",))
        return first(
            named, lambda header: self.repeats(header) or (self.values(header) and not self.is_number(header))
        )

    def _place_vague_start(self) -> None:
        """Only the stretch over which a part was watched has two different ends while the part works."""
        end, status = self.found.get("time", ""), self.found.get("status", "")
        if not end or self.is_dated or self.found.get("entry") or self.found.get("last_working"):
            return
        ends = self.numbers(end)

        def opens(header: str) -> bool:
            named = self._is_start(header) or (words_of(end), words_of(header)) == ({"time2"}, {"time"})
            return named and self._is_age(header) and not (self.numbers(header) > ends).mean() > 1 - MOSTLY

        if not (start := first(self.free, opens)):
            return
        role = "last_working"
        if status:
            meanings = self.meanings(status)
            failed = np.array(
                [meanings.get(value) in ("failure", "found") for value in self.sample.ids(status)]
            )
            stretches = (self.numbers(start) < ends)[~failed]
            role = "entry" if len(stretches) and stretches.mean() > MOSTLY else role
        self.found.setdefault(role, start)

    def _counts_of(self, names: frozenset[str]) -> list[str]:
        return [
            header
            for header in self.free
            if words_of(header) & names
            and words_of(header) <= names | known.NUMBER_OF | {"of", "parts", "units"}
            and self.is_count(header)
        ]

    def _tells_failures(self, header: str, by_name: bool) -> bool:
        """Under any other name, it takes words or letters for both failed and working parts."""
        if not self.has_few_values(header):
            return False
        meanings = self.meanings(header)
        understood = [meaning for meaning in meanings.values() if meaning]
        if by_name or normalise(header).startswith(("plan", "prevent", "sched")):
            return len(understood) > len(meanings) / 2
        worded = any(map(vocabulary.word_meaning, meanings)) or "f" in map(normalise, meanings)
        yes_or_no = {"t", "f"} >= set(map(normalise, meanings))
        both = not {"failure", "found"}.isdisjoint(understood) and len(set(understood)) > 1
        return worded and not yes_or_no and both and len(understood) > len(meanings) / 2

    def meanings(self, header: str) -> dict[str, str]:
        return guess_statuses(header, self.values(header), two_bounds=True) if header else {}

    def numbers(self, header: str) -> Floats:
        try:
            return without_unit(self.sample, header).numbers(header).values
        except InputError:  # reading the column asks about its decimal mark
            return np.full(len(self.sample), np.nan)

    def numbers_rows(self, header: str) -> bool:
        return self.raw.samples(header, 4) == ["1", "2", "3", "4"] and not self.repeats(header)

    def is_count(self, header: str) -> bool:
        """Neither a weight in kilograms nor the number of the row."""
        unit = normalise(split_unit(header)[1])
        return (
            self.is_number(header) and unit in ("", "szt", "pcs", "units") and not self.numbers_rows(header)
        )

    def may_be_age(self, header: str) -> bool:
        unit = normalise(split_unit(header)[1])
        return not words_of(header) & known.OTHER_THINGS and (
            not unit or bool(words_of(unit) & (known.MEASURES | {"h", "d"}))
        )

    def _most(self, header: str) -> float:
        return float(np.nan_to_num(self.numbers(header)).max())

    def _is_start(self, header: str) -> bool:
        return bool(words_of(header) & known.STARTS)

    def _is_bare_age(self, header: str) -> bool:
        """Named as an age or a bound and nothing else. A plain "from" or "to" is more often a link's end."""
        words = words_of(header)
        return words <= known.OF_AN_AGE and not words <= known.LINK_ENDS and self._is_age(header)

    def _is_age(self, header: str) -> bool:
        """Numbers, where most of the cells may be open ends."""
        if words_of(header) & known.OTHER_THINGS:
            return False
        column = self.sample.text(header)
        is_open = np.array([text.casefold() in OPEN_ENDS - {"na"} for text in column.categories])[
            column.codes
        ]
        if not is_open.any():
            return self.is_measure(header)
        return bool(np.isfinite(self.numbers(header)).sum() > MOSTLY * (~is_open & (column != "")).sum())
