"""The work in each row of a list: its hours, its trades and its people."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from wrenchplan.files.lists import hours as doubts
from wrenchplan.files.lists.contents import number_in
from wrenchplan.files.lists.durations import hours_from_dates, unit_of
from wrenchplan.files.lists.fields import TRADE_HOURS, TRADE_PEOPLE
from wrenchplan.files.lists.given import Column, Given
from wrenchplan.files.lists.headings import UNKNOWN_UNIT, unit_in, words_of
from wrenchplan.files.lists.hours import USUAL_DAY, Effort, effort_of, hours_in, is_bare_number
from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.files.lists.trades import (
    ANY_TRADE,
    LEAST_CODE,
    Trades,
    assignments_in,
    is_team,
    leading_numbers,
    with_count_apart,
)
from wrenchplan.model.problems import Severity
from wrenchplan.model.records import Cell
from wrenchplan.model.words import number
from wrenchplan.schema.cells import CellError, as_text, is_empty

SEVERAL_TRADES, PART_TIME, FROM_DATES = "several-trades", "part-time", "hours-from-dates"
_DOUBTED = {
    **dict.fromkeys((SEVERAL_TRADES, PART_TIME), "trade"),
    FROM_DATES: "finish",
    doubts.BAD_PEOPLE: "people",
}

Team = tuple[tuple[Cell, str], ...]  # how many of each trade, where that is said


class Part(NamedTuple):
    """One trade's share of a job."""

    trade: str
    hours: Cell
    needs: str


class Work:
    def __init__(self, given: Given, same_as: dict[str, str]) -> None:
        self._given, self.doubts = given, defaultdict[str, set[int]](set)
        self.hours_a_day = given.mapping.hours_a_day or USUAL_DAY
        teams = self._teams()
        of_hours = self._columns_of(TRADE_HOURS)
        self._trades = Trades([*(name for team in teams for _, name in team), *of_hours], same_as)
        self._duration_units, work_units = self._units("duration", "work"), self._units("work", "duration")
        people = list(map(cache(_head_count), teams))
        durations, self.doubts[FROM_DATES] = hours_from_dates(given, self.hours_a_day)
        is_labour = given.has("actual_work") or not given.has("actual_duration")
        self._actual = "actual_work" if is_labour else "actual_duration"
        actual = given[self._actual], self._units_of_actual() if is_labour else self._units_of_progress(self._actual)
        has_number = given.has("people", TRADE_PEOPLE)
        rows = zip(durations, self._duration_units, given["work"], work_units, people, *actual, strict=True)
        self.efforts = [effort_of(*cells, has_number, self.hours_a_day, is_labour) for cells in rows]
        totals = [effort.hours for effort in self.efforts] if of_hours else []
        self.parts = self._parts(of_hours, people)
        differing = [n for n, parts in sorted(self.parts.items()) if totals[n] and totals[n] != _sum_of(parts)]
        message = "the trades' hours do not add up to this; they are used, one trade after the other"
        given.note("trades-differ", message, "duration" if given.has("duration") else "work", differing)
        for n, effort in enumerate(self.efforts):
            for doubt in effort.doubts:
                self.doubts[doubt].add(n)
        self.needs = [] if given.has("needs") else self._needs(teams)
        self.trades_met = [] if given.has("needs") else self._trades.met

    def _columns_of(self, field: str) -> dict[str, int]:
        headings = self._given.sheet.raw.headings
        places = (n for n, own in enumerate(self._given.fields) if own == field)
        return {words_of(headings[n]).rest or self._given.sheet.names[n]: n for n in places}

    def _teams(self) -> list[Team]:
        given = self._given
        both = zip(given.texts("trade"), given.texts("main_trade"), strict=True)
        typed = [own or main or ANY_TRADE for own, main in both]
        if counted := self._columns_of(TRADE_PEOPLE):
            rows = zip(*(given.sheet.raw.columns[n] for n in counted.values()), strict=True)
            teams = (tuple(one for one in zip(row, counted, strict=True) if _is_filled(one[0])) for row in rows)
            return [team or ((None, name),) for team, name in zip(teams, typed, strict=True)]
        spellings, words = set(typed), words_of(given.heading("trade") or given.heading("main_trade"))
        numbered = leading_numbers(spellings)
        are_codes = bool(numbered) and (words.has("centre", "department") or max(numbered)[0] >= LEAST_CODE)
        if len(numbered) > 1 and not are_codes and not given.has("people"):
            are_codes = len(numbered) > 2  # so many trades seldom differ in size by chance
            taken, other = ("a part of its name", "its people") if are_codes else ("its people", "a part of its name")
            row = next(n for n, text in enumerate(typed) if leading_numbers([text]) or text[:2] == "1 ")
            message = f'the number in "{typed[row]}" is taken as {taken}, and not as {other}'
            given.note("counted-trade", message, "trade", [row])
        are_lists = words.has("resource") or any(map(is_team, spellings))
        part_time = {text for text in spellings if are_lists and assignments_in(text)[1]}
        self.doubts[PART_TIME] = {n for n, text in enumerate(typed) if text in part_time} if part_time else set()

        @cache
        def team(text: str, people: Cell) -> Team:
            if are_lists and (len(found := assignments_in(text)[0]) > 1 or "[" in text):
                return tuple(found)
            name, count = (text, people) if are_codes else with_count_apart(text, people)
            return ((count, name),)

        return list(map(team, typed, given["people"]))

    def _units(self, field: str, other: str) -> Column:
        given = self._given
        stated = unit_of(given, field)
        if not given.has(f"{field}_unit"):
            return [stated or None] * len(given.nothing)
        units = zip(given[f"{field}_unit"], given[f"{other}_unit"], strict=True)
        found = [own or stated or beside for own, beside in units]
        if None in found and any(meanings("units").get(bare(as_text(unit))) != "hours" for unit in set(found) - {None}):
            rows = enumerate(zip(given[field], found, strict=True))
            self.doubts[doubts.NO_UNIT] |= {n for n, (cell, unit) in rows if not unit and is_bare_number(cell)}
        return found

    def _units_of_progress(self, field: str) -> Column:
        """Where its heading names none, it is counted as the duration is."""
        own = unit_in(self._given.heading(field))
        return [own or unit for unit in self._duration_units]

    def _units_of_actual(self) -> Column:
        words = words_of(self._given.heading("actual_work"))
        is_of_work = not words.meanings or words.has("work", "labour") or self._given.has("work")
        return [words.unit] * len(self._duration_units) if is_of_work else self._units_of_progress("actual_work")

    def in_hours(self, field: str) -> Column:
        """A cell that cannot be read stays, for the checks to report."""

        @cache
        def read(cell: Cell, unit: Cell) -> Cell:
            try:
                return hours_in(cell, unit, self.hours_a_day)[0]
            except CellError:
                return cell

        return list(map(read, self._given[field], self._units_of_progress(field)))

    def _parts(self, places: dict[str, int], people: list[Cell]) -> dict[int, list[Part]]:
        """A row with hours for some trades has those, and its total counts no more."""
        parts, raw = defaultdict[int, list[Part]](list), self._given.sheet.raw
        for trade, column in places.items():
            unit = unit_in(raw.headings[column]) or self._given.mapping.unit
            if unit == UNKNOWN_UNIT:
                self._given.note(
                    "unknown-unit", f'the unit of "{trade}" is not known', TRADE_HOURS, [0], Severity.ERROR
                )
            for n, cell in enumerate(raw.columns[column]):
                if _is_filled(cell):
                    effort = effort_of(None, None, cell, unit or "h", people[n], None, "", True, self.hours_a_day)
                    parts[n].append(Part(trade, effort.hours, self._trades.needs(effort.people, trade)))
                    self.efforts[n] = effort
        return parts

    def _needs(self, teams: list[Team]) -> Column:
        """Work of no hours needs nobody, but work whose hours are not known keeps its trade."""
        trades, has_hours = self._trades, any(effort.hours for effort in self.efforts)
        self.doubts[SEVERAL_TRADES] = {n for n, team in enumerate(teams) if len(trades.meant(team[0][1])) > 1}

        @cache
        def needs(effort: Effort, team: Team) -> Cell:
            is_known = has_hours and doubts.NO_HOURS not in effort.doubts
            if not effort.hours and (is_known or (team == ((None, ANY_TRADE),))):
                return None
            return trades.of_team(team) if len(team) > 1 else trades.needs(effort.people, team[0][1])

        found = list(map(needs, self.efforts, teams))
        for n, parts in self.parts.items():
            found[n] = parts[-1].needs
        return found

    def tell_doubts(self, used: set[int]) -> None:
        """Of the rows that became operations."""
        usual_day = f"a day is taken as {number(USUAL_DAY)} h; a mapping can say otherwise"
        sentences = {
            doubts.NO_HOURS: "no hours are given, so it counts as 0 h",
            doubts.DISAGREE: "the work is not the number of people times the duration; the duration is used",
            doubts.NO_UNIT: "no unit is given, so the number is taken as hours",
            doubts.OVERRUN: doubts.USED_UP,
            doubts.BAD_ACTUAL: f"the {self._actual.replace('_', ' ')} is not a number of hours, and is passed over",
            doubts.BAD_PEOPLE: "this is not a number of people, so one is taken",
            doubts.IN_DAYS: "" if self._given.mapping.hours_a_day else usual_day,
            doubts.ELAPSED: "elapsed time is taken as working time",
            SEVERAL_TRADES: "it names several trades, so it needs them all at once, and they share its people",
            FROM_DATES: f"it has no hours and lasts several days, so each weekday is taken as {self.hours_a_day:g} h",
            PART_TIME: "a part of a person is taken as a whole one",
        }
        doubted = _DOUBTED | dict.fromkeys((doubts.OVERRUN, doubts.BAD_ACTUAL), self._actual)
        for doubt, rows in self.doubts.items():
            if sentences[doubt]:
                field = doubted.get(doubt, "duration")
                self._given.note(
                    doubt, sentences[doubt], field if self._given.has(field) else "work", sorted(rows & used)
                )


def _sum_of(parts: list[Part]) -> float:
    return round(sum(number_in(part.hours) or 0 for part in parts), 6)


def _is_filled(cell: Cell) -> bool:
    return not is_empty(cell) and number_in(cell) != 0


def _head_count(team: Team) -> Cell:
    return team[0][0] if len(team) == 1 else sum(round(number_in(people) or 0) for people, _ in team)
