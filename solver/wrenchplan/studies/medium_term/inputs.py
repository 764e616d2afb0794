"""The periods, what each resource has and costs in them, and the orders' own windows."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.call_matching import matches
from wrenchplan.analysis.lending import Trades, lendable_minutes
from wrenchplan.checks.plan_check import data_problems
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.calls import Calls, days_after, midnight
from wrenchplan.model.clock import DAY, HOUR, LONGEST_PERIOD
from wrenchplan.model.plan import OtherSheet, Plan, resource_names, trade_names
from wrenchplan.model.problems import Problem, Severity, refuse_errors
from wrenchplan.model.timeline import Numbers, Timeline
from wrenchplan.schema.cells import is_blank
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import (
    CAPACITY_SHARE,
    CHAIN_SHARE,
    DETAILED,
    EXTRA,
    ORDER_WINDOWS,
    PERIOD_DAYS,
    PERIODS,
    USUAL_HIRE_PRICE,
    USUAL_OVERTIME_PRICE,
)
from wrenchplan.studies.listing import Line, StudySettings, lines_of, too_long_periods

USUAL_OVERTIME = 0.1  # of the hours on duty


class Outlook(NamedTuple):
    timeline: Timeline
    cuts: Numbers  # the edges of the periods
    chain_share: float
    detailed: int  # a period, from 0
    resources: list[str]
    capacity: Values  # hours, by resource and period
    prices: Values  # by kind of extra hours, and resource
    most: Values
    extra: dict[str, Line]
    windows: dict[str, Line]
    lendable: dict[Trades, Values]  # the hours, by period, of people who have several trades

    @property
    def periods(self) -> int:
        return len(self.cuts) - 1


def _missing_prices(line: Line) -> Iterator[Problem]:
    price, name = line["Subcontract price"], line["Resource"]
    if price is None and 0 < line["Most subcontract (h)"] < np.inf:
        yield line.problem("Subcontract price", "no-price", f"{name} can be subcontracted, and so needs a price")
    if price and line["Most overtime (h)"] and is_blank(line.listing.cell(line.row, "Overtime price")):
        blank = line.problem("Overtime price", "no-price", f"{name}'s overtime has no price, and counts as 1 an hour")
        yield replace(blank, severity=Severity.WARNING)


def with_coming_calls(plan: Plan) -> tuple[Plan, int]:
    """The routines' calls in the periods count as orders, each within its tolerance. And how many those are."""
    if not plan.routines:
        return plan, 0
    refuse_errors(data_problems(Backlog(replace(plan, settings=replace(plan.settings, end=None)))))
    settings, calls = StudySettings(plan, []), Calls(plan)
    last = days_after(calls.start, min(settings[PERIODS] * settings[PERIOD_DAYS], LONGEST_PERIOD // DAY) - 1)
    matched = {call for _, call in matches(calls)}
    orders, operations = calls.records(one for one in calls.wanted(last, looking_ahead=True) if one.call not in matched)
    within = (replace(one, due=min(one.due or midnight(last), midnight(last))) for one in orders)
    return replace(plan, orders=(*plan.orders, *within), operations=(*plan.operations, *operations)), len(orders)


def outlook_of(backlog: Backlog, problems: list[Problem]) -> Outlook:
    plan = backlog.plan
    settings = StudySettings(plan, problems)
    count, length, detailed = settings[PERIODS], settings[PERIOD_DAYS] * DAY, settings[DETAILED]
    chain_share, capacity_share = settings[CHAIN_SHARE] / 100, settings[CAPACITY_SHARE] / 100
    extra = {line["Resource"]: line for line in lines_of(EXTRA, plan, problems)}
    windows = {line["Order"]: line for line in lines_of(ORDER_WINDOWS, plan, problems)}
    problems += (problem for line in extra.values() for problem in _missing_prices(line))
    if detailed > count:
        message = f"there are only {count} periods"
        problems.append(Problem("no-period", Severity.ERROR, settings.place(DETAILED), message))
    problems += too_long_periods(settings)
    refuse_errors(problems)
    cuts, timeline = np.arange(count + 1) * length, Timeline(backlog, count * length)
    unlimited = {row.name for row in plan.resources if row.capacity is None and not row.from_people}
    limited = [name for name in resource_names(plan) if name not in unlimited]
    from_now = np.maximum(cuts, backlog.clock.now)
    on_duty = np.array([timeline.own_capacity(name).totals(from_now) / HOUR for name in limited]).reshape(-1, count)
    columns = EXTRA.columns[1:]
    terms = [[extra[name][one.heading] if name in extra else one.default for one in columns] for name in limited]
    overtime, most_overtime, subcontract, most_subcontract = np.array(terms, float).reshape(-1, 4).T
    prices = np.array([overtime, np.nan_to_num(subcontract)])
    most = np.array([most_overtime, np.where(np.isnan(subcontract), 0, most_subcontract)])
    capacity = on_duty * capacity_share
    lendable = {trades: own * capacity_share / HOUR for trades, own in lendable_minutes(timeline, from_now).items()}
    return Outlook(timeline, cuts, chain_share, detailed - 1, limited, capacity, prices, most, extra, windows, lendable)


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    """Adds the trades that are missing, with prices to be replaced, and the selected orders.

    Their Due is not copied, as a Latest finish must be met and a Due need not.
    """
    backlog, length = Backlog(plan), StudySettings(plan, [])[PERIOD_DAYS] * DAY
    timeline, extra, windows = Timeline(backlog, length), Listing(EXTRA, plan), Listing(ORDER_WINDOWS, plan)
    priced, dated = set(extra.names()), set(windows.names())
    missing = (name for name in trade_names(plan) if name not in priced)
    hours = {name: timeline.own_capacity(name).totals([0, length])[0] / HOUR for name in missing}
    trades = [
        (name, USUAL_OVERTIME_PRICE, min(round(own * USUAL_OVERTIME), 99_999), USUAL_HIRE_PRICE)
        for name, own in hours.items()
    ]
    orders = {order.id: order for key in selection if key in backlog.tasks and (order := backlog.tasks[key].order)}
    rows = [(name, order.earliest_start) for name, order in orders.items() if name not in dated]
    return [extra.with_rows_added(trades), windows.with_rows_added(rows)]
