"""The periods, what each resource has and costs in them, and the orders' own windows."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import DAY, HOUR, LONGEST_PERIOD
from wrenchplan.model.plan import OtherSheet, Plan, resource_names, trade_names
from wrenchplan.model.problems import Problem, Severity, refuse_errors
from wrenchplan.model.timeline import Numbers, Timeline
from wrenchplan.schema.cells import AMOUNT, CLOSING_MOMENT, HOURS, MOMENT, is_blank
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.fields import name_field
from wrenchplan.studies.listing import Field, Line, ListForm, Listing, lines_of
from wrenchplan.studies.settings import CAPACITY_SHARE, CHAIN_SHARE, DETAILED, PERIOD_DAYS, PERIODS, StudySettings

USUAL_OVERTIME = 0.1  # of the hours on duty
EXTRA = ListForm(
    "Extra capacity",
    (
        name_field("Resource", "trade or tool", resource_names),
        Field("Overtime price", AMOUNT, "For one hour; blank counts as 1", 1.0),
        Field("Most overtime (h)", HOURS, "In one period; blank for any amount", np.inf),
        Field("Subcontract price", AMOUNT, "For one hour; blank where nothing can be subcontracted"),
        Field("Most subcontract (h)", HOURS, "In one period; blank for any amount", np.inf),
    ),
)
WINDOWS = ListForm(
    "Order windows",
    (
        name_field("Order", "order", lambda plan: [order.id for order in plan.orders]),
        Field("Earliest start", MOMENT, "Beside the order's own"),
        Field("Latest finish", CLOSING_MOMENT, "In place of the order's Due"),
        Field("Weight", AMOUNT, "What it counts for while it is in progress; blank for its labour hours"),
    ),
)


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

    @property
    def periods(self) -> int:
        return len(self.cuts) - 1


def _missing_prices(line: Line) -> Iterator[Problem]:
    price, name = line["Subcontract price"], line["Resource"]
    if price is None and 0 < line["Most subcontract (h)"] < np.inf:
        yield line.problem("Subcontract price", "no-price", f"{name} can be subcontracted, and so needs a price")
    if (
        price
        and line["Most overtime (h)"]
        and is_blank(line.listing.cell(line.row, line.listing.number["Overtime price"]))
    ):
        blank = line.problem("Overtime price", "no-price", f"{name}'s overtime has no price, and counts as 1 an hour")
        yield replace(blank, severity=Severity.WARNING)


def outlook_of(backlog: Backlog, problems: list[Problem]) -> Outlook:
    plan = backlog.plan
    settings = StudySettings(plan, problems)
    count, length, detailed = settings[PERIODS], settings[PERIOD_DAYS] * DAY, settings[DETAILED]
    chain_share, capacity_share = settings[CHAIN_SHARE] / 100, settings[CAPACITY_SHARE] / 100
    extra = {line["Resource"]: line for line in lines_of(EXTRA, plan, problems)}
    windows = {line["Order"]: line for line in lines_of(WINDOWS, plan, problems)}
    problems += (problem for line in extra.values() for problem in _missing_prices(line))
    if detailed > count:
        problems.append(
            Problem("no-period", Severity.ERROR, settings.place(DETAILED), f"there are only {count} periods")
        )
    if count * length > LONGEST_PERIOD:
        problems.append(Problem("too-large", Severity.ERROR, settings.place(PERIODS), "these reach beyond five years"))
    refuse_errors(problems)
    cuts, timeline = np.arange(count + 1) * length, Timeline(backlog, count * length)
    limited = [
        name
        for name in resource_names(plan)
        if all(r.capacity is not None or r.from_people for r in plan.resources if r.name == name)
    ]
    from_now = np.maximum(cuts, backlog.clock.now)
    on_duty = np.array([timeline.capacity(name).totals(from_now) / HOUR for name in limited]).reshape(-1, count)
    terms = [
        [extra[name][field.heading] if name in extra else field.default for field in EXTRA.fields[1:]]
        for name in limited
    ]
    overtime, most_overtime, subcontract, most_subcontract = np.array(terms, float).reshape(-1, 4).T
    prices, most = (
        np.array([overtime, np.nan_to_num(subcontract)]),
        np.array([most_overtime, np.where(np.isnan(subcontract), 0, most_subcontract)]),
    )
    return Outlook(
        timeline,
        cuts,
        chain_share,
        detailed - 1,
        limited,
        on_duty * capacity_share,
        prices,
        most,
        extra,
        windows,
    )


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    """Adds the trades that are missing, with prices to be replaced, and the selected orders."""
    backlog, length = Backlog(plan), StudySettings(plan, [])[PERIOD_DAYS] * DAY
    timeline, priced, dated = Timeline(backlog, length), set(EXTRA.names(plan)), set(WINDOWS.names(plan))
    trades = [
        (name, 1.5, min(round(timeline.capacity(name).totals([0, length])[0] / HOUR * USUAL_OVERTIME), 99_999), 2.5)
        for name in trade_names(plan)
        if name not in priced
    ]
    orders = {order.id: order for key in selection if key in backlog.tasks and (order := backlog.tasks[key].order)}
    rows = [(name, order.earliest_start, order.due) for name, order in orders.items() if name not in dated]
    return [Listing(EXTRA, plan).with_rows_added(trades), Listing(WINDOWS, plan).with_rows_added(rows)]
