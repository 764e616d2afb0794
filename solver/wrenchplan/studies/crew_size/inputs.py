"""The trades whose head count is varied. It is that of a trade's largest shift, and every shift changes alike."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.lending import minutes_shared_out
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import WEEK
from wrenchplan.model.plan import OtherSheet, Plan, trade_names
from wrenchplan.model.problems import Place, Problem, refusal, refuse_errors
from wrenchplan.model.records import Person
from wrenchplan.model.size_limits import MOST_PEOPLE, past_limit
from wrenchplan.model.timeline import Timeline
from wrenchplan.schema.study_tables import TRADES
from wrenchplan.studies.listing import lines_of

USUAL_TRADES, MOST_TRADES, MOST_OPERATIONS_FOR_THEM = 3, 10, 150


def _is_from_people(plan: Plan, trade: str) -> bool:
    return any(row.from_people for row in plan.resources if row.name == trade)


def shift_calendars(plan: Plan, trade: str) -> list[str]:
    """Those on which one more person would work."""
    calendars = [row.calendar for row in plan.resources if row.name == trade]
    return calendars[:1] if _is_from_people(plan, trade) else calendars


def head_count(plan: Plan, trade: str) -> int | None:
    """None where it is unlimited. A trade that is counted from its people has them all."""
    if _is_from_people(plan, trade):
        return sum(person.trade == trade for person in plan.people)
    capacities = [row.capacity for row in plan.resources if row.name == trade]
    return None if None in capacities else max(filter(None, capacities), default=0)


def with_head_counts(plan: Plan, counts: Mapping[str, int]) -> Plan:
    for trade, wanted in counts.items():
        if not (more := wanted - (head_count(plan, trade) or 0)):
            continue
        if _is_from_people(plan, trade):
            plan = _with_people(plan, trade, more)
        else:
            rows = (
                replace(row, capacity=max(0, (row.capacity or 0) + more)) if row.name == trade else row
                for row in plan.resources
            )
            plan = replace(plan, resources=tuple(rows))
    return plan


def _with_people(plan: Plan, trade: str, more: int) -> Plan:
    """Those leave first who are fixed for no job, have the fewest trades and qualifications, and stand last."""
    fixed, taken = {name for one in plan.operations for name in one.fixed_names}, {one.name for one in plan.people}
    own = [person for person in reversed(plan.people) if person.trade == trade]
    own.sort(key=lambda person: (person.name in fixed, len(person.trades), len(person.qualifications)))
    gone = {person.name for person in own[: max(0, -more)]}
    names = (name for n in count(1) if (name := f"Extra {trade} {n}") not in taken)
    people = (*(one for one in plan.people if one.name not in gone), *(Person(next(names), trade) for _ in range(more)))
    absences = tuple(one for one in plan.absences if one.person not in gone)
    return replace(plan, people=people, absences=absences, assignments=(), origins={})


class Trade(NamedTuple):
    name: str
    now: int
    fewest: int
    most: int
    floor: int  # for the search for a date, which may go below the curve
    rate: float | None = None


def _usual(backlog: Backlog, name: str, now: int) -> Trade:
    teams = (amount for task in backlog.tasks.values() for amount, own in task.needs if own == name and task.to_do)
    team = max(teams, default=1)
    return Trade(name, now, max(1, min(now, max(now // 2, team))), max(team, now + max(3, now // 2)), team)


def busiest(backlog: Backlog) -> list[Trade]:
    """Those with the most work for their hours. A small plan is quick to schedule, and so gets more."""
    plan, minutes, week = backlog.plan, Counter[str](), Timeline(backlog, WEEK)
    for task in (task for task in backlog.tasks.values() if task.to_do):
        minutes.update({name: amount * task.minutes for amount, name in task.needs})
    counts = {name: now for name in trade_names(plan) if minutes[name] and (now := head_count(plan, name)) is not None}
    on_duty = {name: own[0] + 1 for name, own in minutes_shared_out(week, minutes, np.array([0, WEEK])).items()}
    most = MOST_TRADES if len(backlog.tasks) <= MOST_OPERATIONS_FOR_THEM else USUAL_TRADES
    by_load = sorted(counts, key=lambda name: -minutes[name] / on_duty[name])
    return [_usual(backlog, name, counts[name]) for name in by_load[:most]]


def trades_of(backlog: Backlog, problems: list[Problem]) -> list[Trade]:
    trades = []
    for line in lines_of(TRADES, backlog.plan, problems):
        if (now := head_count(backlog.plan, name := line["Trade"])) is None:
            message = f"{name} has no capacity to vary; give it one under Resources"
            problems.append(line.problem("Trade", "unlimited", message))
            continue
        usual = _usual(backlog, name, now)
        most = line["Most"] or max(usual.most, line["Fewest"] or 0)
        fewest = line["Fewest"] or min(usual.fewest, most)
        trades.append(Trade(name, now, fewest, most, line["Fewest"] or usual.floor, line["Daily rate"]))
        if _is_from_people(backlog.plan, name) and (people := len(backlog.plan.people) - now + most) > MOST_PEOPLE:
            message = f"with so many {name} the plan would have {past_limit(people, 'people', MOST_PEOPLE)}"
            problems.append(line.problem("Most", "too-large", message))
        if trades[-1].fewest > most:
            problems.append(line.problem("Fewest", "least-above-most", f"{name}'s Fewest is above its Most, {most}"))
    refuse_errors(problems)
    if not (trades := trades or busiest(backlog)):
        raise refusal("unlimited", "no trade that has work has a capacity to vary", Place("Resources"))
    return trades


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    return [TRADES.sheet_with((one.name, one.fewest, one.most) for one in busiest(Backlog(plan)))]
