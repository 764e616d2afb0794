"""The greatest value that a firm's means can produce, and which orders it can still accept."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem, refuse_errors
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.names import Names
from wrenchplan.schema.study_tables import KINDS, MEANS, ORDER_BOOK, OUTPUTS, VALUE_UNIT
from wrenchplan.studies.answer import Answer, headed, measured, named_rows, tidy, with_titles
from wrenchplan.studies.capacity.filling import filled as filled
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import EPSILON, Program
from wrenchplan.studies.listing import Line, lines_of, needed_lines, unit_of
from wrenchplan.studies.workload import order_titles

MOST_SHARE = 1e9
ACCEPTED, FITS, TOO_MUCH = "accepted", "fits", "does not fit"


class Offer(NamedTuple):
    line: Line
    quantities: Values
    is_accepted: bool


class Firm(NamedTuple):
    resources: list[str]
    kinds: list[str]
    amounts: Values
    values: Values
    demands: Values
    outputs: Values  # by resource and kind
    offers: dict[str, Offer]


def firm_of(plan: Plan, problems: list[Problem]) -> Firm:
    means, kinds, outputs = (needed_lines(form, plan, problems) for form in (MEANS, KINDS, OUTPUTS))
    book = lines_of(ORDER_BOOK, plan, problems)
    refuse_errors(problems)
    row, column = {one["Resource"]: n for n, one in enumerate(means)}, {one["Work"]: n for n, one in enumerate(kinds)}
    rates, offers = np.zeros((len(row), len(column))), dict[str, Offer]()
    for line in outputs:
        rates[row[line["Resource"]], column[line["Work"]]] = line["Output"]
    for line in book:
        name = Names(offers)(line["Order"])
        offer = offers.get(name) or Offer(line, np.zeros(len(column)), False)
        offer.quantities[column[line["Work"]]] = line["Quantity"]
        offers[name] = offer._replace(is_accepted=offer.is_accepted or line["Accepted"])
    values, demands = (np.array([line[heading] for line in kinds]) for heading in ("Unit value", "Demand"))
    return Firm(list(row), list(column), np.array([line["Amount"] for line in means]), values, demands, rates, offers)


class Reach(NamedTuple):
    share: float
    cause: str  # of its being below 1; else empty


class _Production:
    """Any resource can stand in for another, each at its own output."""

    def __init__(self, firm: Firm, least: Values, most: Values | float) -> None:
        self.program = program = Program()
        self.spent = program.variables(np.where(firm.outputs > 0, np.inf, 0))
        self.means, self.kinds = program.rows(firm.amounts), program.rows(most, least * (1 - EPSILON / 100))
        program.add(self.means[:, None], self.spent)
        program.add(self.kinds, self.spent, firm.outputs)


def best_use(firm: Firm, taken: Values, effort: Effort) -> tuple[Values, Values]:
    """What is spent of each resource on each kind of work, and each resource's price."""
    production = _Production(firm, taken, np.maximum(firm.demands, taken))
    best = production.program.solved(production.program.costs((production.spent, -firm.outputs * firm.values)), effort)
    return best.values[production.spent], -best.prices[production.means]


def reach(firm: Firm, taken: Values, wanted: Values, effort: Effort) -> Reach:
    """How many times the `wanted` work can be done beside what is `taken`."""
    production = _Production(firm, taken, np.inf)
    share = production.program.variables(MOST_SHARE)
    production.program.add(production.kinds, share, -wanted)
    found = production.program.solved(production.program.costs((share, -1)), effort)
    if -found.total > 1 - EPSILON / 1000:
        return Reach(-found.total, "")
    if undoable := [firm.kinds[n] for n in np.flatnonzero((wanted > 0) & ~firm.outputs.any(axis=0))]:
        return Reach(0, f"no resource has an output for {listed(undoable)}")
    scarce = [firm.resources[n] for n in np.flatnonzero(found.prices[production.means] < -1e-12)]
    runs = "run" if len(scarce) > 1 else "runs"
    return Reach(-found.total, f"{listed(scarce)} {runs} out at {int(-found.total * 100)}% of it")


def accepted_work(firm: Firm, effort: Effort) -> Values:
    taken = np.zeros(len(firm.kinds))
    for name, offer in ((name, offer) for name, offer in firm.offers.items() if offer.is_accepted):
        if cause := reach(firm, taken, offer.quantities, effort).cause:
            message = f"{name} is accepted, but does not fit{' beside those above it' if taken.any() else ''}: {cause}"
            raise PlanError([offer.line.problem("Accepted", "overbooked", message)])
        taken += offer.quantities
    return taken


@dataclass(frozen=True, kw_only=True, eq=False)
class Capacity(Answer):
    firm: Firm
    spent: Values  # of each resource on each kind of work
    accepted: Values
    room: Values  # for each kind, if no other is taken on
    verdicts: dict[str, str]


def answer(plan: Plan, effort: Effort) -> Capacity:
    problems: list[Problem] = []
    firm = firm_of(plan, problems)
    taken = accepted_work(firm, effort)
    spent, prices = best_use(firm, taken, effort)
    made, room = spent * firm.outputs, np.array([reach(firm, taken, one, effort).share for one in np.eye(len(taken))])
    undecided = {name: one for name, one in firm.offers.items() if not one.is_accepted}
    causes = {name: reach(firm, taken, one.quantities, effort).cause for name, one in undecided.items()}
    waiting = (one for one in plan.orders if one.waits_indefinitely and causes.get(one.id) == "")
    causes |= {one.id: f"it is waiting for {one.waiting_for}, with no date" for one in waiting}
    verdicts = {name: ACCEPTED if name not in causes else TOO_MUCH if causes[name] else FITS for name in firm.offers}
    booked = sum((offer.quantities for offer in firm.offers.values()), 0 * taken)
    demand = np.maximum(np.nan_to_num(firm.demands, posinf=0), booked)
    too_much = reach(firm, 0 * taken, demand, effort).cause
    kinds = named_rows(firm.kinds, np.transpose([made.sum(axis=0), made.sum(axis=0) * firm.values, taken, room]), 4)
    by_resource = [firm.amounts, spent.sum(axis=1), made @ firm.values, prices]
    resources = named_rows(firm.resources, np.transpose(by_resource), 4)
    used = np.argwhere(spent > EPSILON).tolist()
    uses = [(firm.resources[r], firm.kinds[k], tidy(spent[r, k], 4), tidy(made[r, k], 4)) for r, k in used]
    worth = {name: tidy(one.quantities @ firm.values) for name, one in firm.offers.items()}
    orders = [(name, worth[name], verdicts[name], causes.get(name)) for name in firm.offers]
    value = tidy((made @ firm.values).sum(), 4)
    unit, titles = unit_of(plan, VALUE_UNIT), order_titles(plan, firm.offers)
    orders.sort(key=lambda row: (FITS, TOO_MUCH, ACCEPTED).index(row[2]))
    headline, *sentences = _in_words(firm, taken, value, causes, too_much if demand.any() else None, prices, unit)
    if titles:
        sentences.append("Only the hours are weighed. Stops, links and qualifications may still keep an order out.")
    worth_heading = headed("Value", unit)
    by_work = ResultTable("By work", ("Work", "Best quantity", worth_heading, "Accepted", "Room for"), kinds)
    by_order = with_titles(ResultTable("Orders", ("Order", worth_heading, "Verdict", "Why"), orders), 0, titles)
    return Capacity(
        headline=headline,
        sentences=sentences,
        tables=[
            *((by_order, by_work) if orders else (by_work,)),
            ResultTable("By resource", ("Resource", "Amount", "Used", worth_heading, "One more earns"), resources),
            ResultTable("Who does what", ("Resource", "Work", "Amount used", "Quantity done"), uses),
        ],
        data={
            "value": value,
            "quantities": {row[0]: row[1] for row in kinds},
            "room": {row[0]: row[4] for row in kinds},
            "shadow_prices": {row[0]: row[4] for row in resources},
            "orders": verdicts,
            "demand_fits": not too_much,
        },
        warnings=problems,
        firm=firm,
        spent=spent,
        accepted=taken,
        room=room,
        verdicts=verdicts,
    )


def _in_words(
    firm: Firm, taken: Values, value: float, causes: dict[str, str], too_much: str | None, prices: Values, unit: str
) -> Iterator[str]:
    """The first is the headline."""
    if causes:
        fitting = [name for name, cause in causes.items() if not cause]
        count = number(len(fitting)) if fitting else "None"
        yield f"{count} of {counted(len(causes), 'further order')} could be accepted"
        if fitting:
            yield f"There is room for {listed(fitting)}{': for any one, but perhaps not for all' * (len(fitting) > 1)}."
    most = f"At their best use, the resources do work worth {measured(value, unit)}"
    yield f"{most}." if causes else most
    if taken.any():
        yield f"The accepted orders are worth {measured(taken @ firm.values, unit)} of that."
    if too_much is not None:
        yield f"All the work that is asked for {f'does not fit: {too_much}' if too_much else 'fits'}."
    if prices.max() > EPSILON:
        best = listed([firm.resources[n] for n in np.flatnonzero(prices > prices.max() - EPSILON)], 2)
        yield f"More of {best} would pay best: each unit adds up to {number(prices.max())} to the worth."
