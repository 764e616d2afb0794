"""The greatest value that a firm's means can produce, and which orders it can still accept."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.answer import Answer, named_rows, tidy
from wrenchplan.studies.capacity.inputs import Firm, firm_of
from wrenchplan.studies.capacity.production import accepted_work, best_use, reach
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import DUST

ACCEPTED, FITS, TOO_MUCH = "accepted", "fits", "does not fit"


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
    causes = {
        name: reach(firm, taken, one.quantities, effort).cause
        for name, one in firm.offers.items()
        if not one.is_accepted
    }
    verdicts = {name: ACCEPTED if name not in causes else TOO_MUCH if causes[name] else FITS for name in firm.offers}
    booked = sum((offer.quantities for offer in firm.offers.values()), 0 * taken)
    demand = np.maximum(np.nan_to_num(firm.demands, posinf=0), booked)
    too_much = reach(firm, 0 * taken, demand, effort).cause
    kinds = named_rows(firm.kinds, np.transpose([made.sum(axis=0), made.sum(axis=0) * firm.values, taken, room]), 4)
    resources = named_rows(
        firm.resources, np.transpose([firm.amounts, spent.sum(axis=1), made @ firm.values, prices]), 4
    )
    uses = [
        (firm.resources[r], firm.kinds[k], tidy(spent[r, k], 4), tidy(made[r, k], 4))
        for r, k in np.argwhere(spent > DUST).tolist()
    ]
    orders = [
        (name, tidy(one.quantities @ firm.values), verdicts[name], causes.get(name))
        for name, one in firm.offers.items()
    ]
    value = tidy((made @ firm.values).sum(), 4)
    return Capacity(
        headline=f"The means can produce a value of {number(value)}",
        sentences=list(_sentences(firm, taken, causes, too_much if demand.any() else None, prices)),
        tables=[
            ResultTable("By work", ("Work", "Best quantity", "Value", "Accepted", "Room for"), kinds),
            ResultTable("By resource", ("Resource", "Amount", "Used", "Value", "One more earns"), resources),
            ResultTable("Who does what", ("Resource", "Work", "Amount", "Quantity"), uses),
            ResultTable("Orders", ("Order", "Value", "Verdict", "Why"), orders),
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


def _sentences(
    firm: Firm, taken: Values, causes: dict[str, str], too_much: str | None, prices: Values
) -> Iterator[str]:
    if taken.any():
        yield f"The accepted orders are worth {number(taken @ firm.values)} of that."
    if causes:
        fitting = [name for name, cause in causes.items() if not cause]
        alone = ", each by itself" if len(fitting) > 1 else ""
        yield f"Of {counted(len(causes), 'open order')}, {listed(fitting) or 'none'} could be accepted{alone}."
    if too_much is not None:
        yield f"The clients' whole demand {f'does not fit: {too_much}' if too_much else 'fits'}."
    if prices.max() > DUST:
        yield f"One more unit of {firm.resources[int(prices.argmax())]} would earn most: up to {number(prices.max())}."
