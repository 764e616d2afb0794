"""What the first two steps of an order book hand on to the third, the portfolio. They know a job by its name."""

from collections.abc import Callable, Collection, Mapping

from wrenchplan.editing import EditError
from wrenchplan.editing.matrices import with_sheets
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.names import Names
from wrenchplan.studies.capacity import ACCEPTED, TOO_MUCH
from wrenchplan.studies.listing import Listing
from wrenchplan.studies.portfolio.filling import USUAL_LOSS
from wrenchplan.studies.portfolio.inputs import JOB_TYPES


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
    listing, match, cells = Listing(JOB_TYPES, plan), Names(names), dict[tuple[int, int], Cell]()
    if not any(match(name) in names for name in JOB_TYPES.names(plan)):
        listing = Listing(JOB_TYPES, with_sheets(plan, listing.with_rows_added((name,) for name in names)))
    for row in range(listing.count):
        if (name := match(as_text(listing.cell(row, 0)).strip())) in names:
            changed = change(name, lambda heading: listing.cell(row, listing.number[heading]))  # noqa: B023
            cells |= {(row, listing.number[heading]): cell for heading, cell in changed.items()}
    if not cells:
        raise EditError("There are no orders to pass on.")
    return with_sheets(plan, listing.with_cells(cells))
