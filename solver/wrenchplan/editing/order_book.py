"""What the first two steps of an order book hand on to the third, the portfolio. They know a job by its name."""

from collections.abc import Callable, Collection, Mapping
from functools import partial

from wrenchplan.editing import EditError
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Cell
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import with_sheets
from wrenchplan.schema.names import Names
from wrenchplan.schema.study_tables import JOB_TYPES
from wrenchplan.studies.capacity import ACCEPTED, TOO_MUCH
from wrenchplan.studies.portfolio.inputs import USUAL_LOSS


def with_orders_passed_on(plan: Plan, verdicts: Mapping[str, str]) -> Plan:
    def numbers(order: str, _: Callable[[str], Cell]) -> dict[str, Cell]:
        return {"Least": float(verdicts[order] == ACCEPTED), "Most": float(verdicts[order] != TOO_MUCH)}

    return _with_jobs_changed(plan, verdicts, numbers)


def with_weights_passed_on(plan: Plan, weights: Mapping[str, int]) -> Plan:
    def weight(site: str, cell: Callable[[str], Cell]) -> dict[str, Cell]:
        return {"Weight": float(weights[site]), "Loss a period (%)": cell("Loss a period (%)") or USUAL_LOSS}

    return _with_jobs_changed(plan, weights, weight)


def _with_jobs_changed(
    plan: Plan, names: Collection[str], change: Callable[[str, Callable[[str], Cell]], dict[str, Cell]]
) -> Plan:
    listing, match, cells = Listing(JOB_TYPES, plan), Names(names), dict[tuple[int, str], Cell]()
    if not any(match(name) in names for name in listing.names()):
        listing = Listing(JOB_TYPES, with_sheets(plan, listing.with_rows_added((name,) for name in names)))
    for row, job in listing.texts("Job").items():
        if (name := match(job)) in names:
            changed = change(name, partial(listing.cell, row))
            cells |= {(row, heading): cell for heading, cell in changed.items()}
    if not cells:
        raise EditError("There are no orders to pass on.")
    return with_sheets(plan, listing.with_cells(cells))
