"""A level year: the routines' calls moved within their tolerance, or their first dates moved for good."""

from dataclasses import dataclass, replace
from datetime import date, datetime

import numpy as np

from wrenchplan.analysis.year import Hours, Year
from wrenchplan.checks.plan_check import data_problems
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.calls import midnight
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, refusal, refuse_errors
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable, cell_words
from wrenchplan.model.routines import first_due
from wrenchplan.model.schedule import Schedule
from wrenchplan.model.timeline import Numbers
from wrenchplan.model.words import counted, day_words, listed, number
from wrenchplan.studies.effort import Effort

MOST_TOLD = 3  # trades


@dataclass(frozen=True)
class LevelYear:
    plan: Plan  # to be applied
    year: Year  # as it was
    week: Numbers | None  # by call of that year; None where the first dates have changed, and so the calls
    before: Hours  # [trade, week]
    after: Hours
    bound: Hours | None  # by trade: no levelling has a lower peak, in hours
    headline: str
    sentences: list[str]
    tables: list[ResultTable]  # the trades, the weeks that stay overloaded, and any new first dates
    warnings: list[Problem]


def levelled(plan: Plan, effort: Effort, seed: int = 0) -> LevelYear:
    from wrenchplan.studies.year.search import least_peaks, level_weeks, weights_of  # numba is slow to load

    warnings, year = _checked(plan), Year(plan)
    week = level_weeks(year, effort, seed)
    before, after = year.hours(), year.hours(week)
    bound, weights = least_peaks(year, np.ones_like(after)), weights_of(year)
    least_share = least_peaks(year, weights) / (weights * year.capacity).max(axis=1, initial=1e-9)
    more = {"Least possible (h)": bound.round(2).tolist(), "Least possible (%)": list(map(_percent, least_share))}
    tables, machines = _tables(year, before, after, more), [call.routine.tag for call in year.calls]
    visits = [len({pair for pair in zip(machines, own.tolist(), strict=True) if pair[0]}) for own in (year.week, week)]
    sentences = [
        f"Calls that leave their due week: {number(int((week != year.due_week).sum()))} of {number(len(week))}.",
        _overload_words(tables[1]),
        *(
            [f"Machines are visited in {number(visits[1])} weeks in all, against {number(visits[0])}."]
            if visits[0]
            else []
        ),
    ]
    for n in np.flatnonzero((np.ptp(weights, axis=1) > 1e-9) & (after.max(axis=1) > 1.02 * bound))[:MOST_TOLD]:
        peak, least = _percent(_shares(year, after)[n].max()), _percent(least_share[n])
        if peak and least:  # its hours alone would look badly levelled
            shares = f"its peak is {cell_words(peak)}% of them, and the bound {cell_words(least)}%"
            sentences.append(f"{year.trades[n]}'s hours on duty vary: {shares}.")
    if off := int((year.days_off >> week & 1).sum()):
        sentences.append(f"Calls whose tolerance reaches their week only on a day off: {number(off)}.")
    if lacking := list(dict.fromkeys(year.calls[n].routine.id for n in np.flatnonzero(year.lacks_window))):
        sentences.append(f"No window lies within the tolerance of some calls of {listed(lacking)}.")
    return LevelYear(
        year.plan_with(week),
        year,
        week,
        before,
        after,
        bound,
        _headline(year, before, after),
        sentences,
        tables,
        warnings,
    )


def earlier_first_dates(plan: Plan, effort: Effort) -> LevelYear:
    """Before and after are with every call in the week of its due date."""
    from wrenchplan.studies.year.first_dates import with_earlier_first_dates

    warnings, year = _checked(plan), Year(plan)
    new = Year(with_earlier_first_dates(year, effort))
    before, after = year.hours(year.due_week), new.hours(new.due_week)
    more = round(after.sum() - before.sum())
    pairs = [(old, now) for old, now in zip(year.routines, new.routines, strict=True) if old != now]
    rows: list[tuple[Cell, ...]] = [
        (old.id, old.description, midnight(first_due(old) or date.max), now.next_due) for old, now in pairs
    ]
    tables = [
        *_tables(year, before, after, {}),
        ResultTable("First dates", ("Routine", "Description", "Next due", "New date"), rows),
    ]
    sentences = [
        f"{counted(len(pairs), 'routine')} would start earlier. None is done later than it falls due now.",
        *([f"This brings {number(more)} further labour hours into this year."] if more > 0 else []),
        _overload_words(tables[1]),
        "Level afterwards, to move the calls within their tolerance too.",
    ]
    if not pairs:
        sentences = ["No earlier first date makes the programme flatter."]
    return LevelYear(
        new.plan, year, None, before, after, None, _headline(year, before, after), sentences, tables, warnings
    )


def _checked(plan: Plan) -> list[Problem]:
    """Returns the warnings. A fault in this week's orders does not stand in the way of the year."""
    if not plan.routines:
        raise refusal("no-routines", "there are no routines to level", Place("Routines"))
    bare = replace(plan, orders=(), operations=(), links=(), rules=(), assignments=(), schedule=Schedule())
    problems = data_problems(Backlog(bare))
    refuse_errors(problems)
    return [problem for problem in problems if problem.place.sheet in ("Routines", "Job plans", "Call weeks")]


def _shares(year: Year, hours: Hours) -> Hours:
    return np.asarray(hours / np.maximum(year.capacity, 1e-9))


def _percent(share: float) -> Cell:
    """Blank for a trade with no limit, and for a week with nobody on duty."""
    return round(100 * float(share), 1) if 0 < share < 1e6 else None


def _headline(year: Year, before: Hours, after: Hours) -> str:
    if not year.trades or not before.any():
        return "No call in this year needs a trade"
    worst = int(np.lexsort((before.max(axis=1), _shares(year, before).clip(max=1e6).max(axis=1)))[-1])
    old, new = before[worst].max(), after[worst].max()
    change = "as before" if old == new else f"{'down' if new < old else 'up'} from {number(old)}"
    return f"{year.trades[worst]} peaks at {number(new)} h a week, {change}"


def _tables(year: Year, before: Hours, after: Hours, more: dict[str, list[Cell]]) -> list[ResultTable]:
    columns = {"Trade": year.trades} | {
        "Peak before (h)": before.max(axis=1).round(2).tolist(),
        "Peak after (h)": after.max(axis=1).round(2).tolist(),
        "Peak before (%)": list(map(_percent, _shares(year, before).max(axis=1))),
        "Peak after (%)": list(map(_percent, _shares(year, after).max(axis=1))),
    }
    over: list[tuple[Cell, ...]] = [
        (
            midnight(year.mondays[week]),
            year.trades[trade],
            round(float(after[trade, week]), 2),
            round(float(year.capacity[trade, week]), 2),
        )
        for week, trade in np.argwhere((after > year.capacity + 1e-6).T).tolist()
    ]
    return [
        ResultTable("Trades", (*columns, *more), list(zip(*columns.values(), *more.values(), strict=True))),
        ResultTable("Overloaded weeks", ("Week", "Trade", "Work (h)", "On duty (h)"), over),
    ]


def _overload_words(overloaded: ResultTable) -> str:
    weeks = [day_words(week) for week in dict.fromkeys(row[0] for row in overloaded.rows) if isinstance(week, datetime)]
    if not weeks:
        return "No week is overloaded."
    return f"{counted(len(weeks), 'week')} {'stays' if len(weeks) == 1 else 'stay'} overloaded, from {listed(weeks)}."
