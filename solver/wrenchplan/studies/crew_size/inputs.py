"""The trades whose head count is varied."""

from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import WEEK
from wrenchplan.model.plan import OtherSheet, Plan, trade_names
from wrenchplan.model.problems import Place, Problem, refusal, refuse_errors
from wrenchplan.model.timeline import Timeline
from wrenchplan.schema.study_tables import TRADES
from wrenchplan.studies.crew_size.staffing import head_count
from wrenchplan.studies.listing import lines_of

USUAL_TRADES, MOST_TRADES, MOST_OPERATIONS_FOR_THEM = 3, 10, 150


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
    on_duty = {name: week.capacity(name).totals([0, WEEK])[0] + 1 for name in counts}
    most = MOST_TRADES if len(backlog.tasks) <= MOST_OPERATIONS_FOR_THEM else USUAL_TRADES
    return [
        _usual(backlog, name, counts[name]) for name in sorted(counts, key=lambda n: -minutes[n] / on_duty[n])[:most]
    ]


def trades_of(backlog: Backlog, problems: list[Problem]) -> list[Trade]:
    trades = []
    for line in lines_of(TRADES, backlog.plan, problems):
        if (now := head_count(backlog.plan, name := line["Trade"])) is None:
            problems.append(
                line.problem("Trade", "unlimited", f"{name} has no capacity to vary; give it one under Resources")
            )
            continue
        usual = _usual(backlog, name, now)
        most = line["Most"] or max(usual.most, line["Fewest"] or 0)
        fewest = line["Fewest"] or min(usual.fewest, most)
        trades.append(Trade(name, now, fewest, most, line["Fewest"] or usual.floor, line["Daily rate"]))
        if trades[-1].fewest > most:
            problems.append(line.problem("Fewest", "least-above-most", f"{name}'s Fewest is above its Most, {most}"))
    refuse_errors(problems)
    if not (trades := trades or busiest(backlog)):
        raise refusal("unlimited", "no trade that has work has a capacity to vary", Place("Resources"))
    return trades


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    return [TRADES.sheet_with((one.name, one.fewest, one.most) for one in busiest(Backlog(plan)))]
