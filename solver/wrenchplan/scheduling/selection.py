"""Which orders a run is about."""

from collections import defaultdict
from collections.abc import Iterable

from wrenchplan.checks.obstacles import Obstacle
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.graph import reached
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import Order, RuleKind
from wrenchplan.scheduling.options import Selection


def with_orders_needed(backlog: Backlog, orders: Iterable[str]) -> set[str]:
    """Adds the orders that these wait for, or must start together with."""
    tasks, needs = backlog.tasks, defaultdict(set)
    for link in backlog.typed_dependencies:
        needs[tasks[link.after].order.id].add(tasks[link.before].order.id)
    for group in backlog.groups:
        together = {tasks[keys[0]].order.id for keys in group.members}
        for order in together if group.kind is RuleKind.START_TOGETHER else ():
            needs[order] |= together
    return reached(orders, needs)


def selection_problems(backlog: Backlog, selection: Selection) -> list[Problem]:
    types = {order.type.casefold() for order in backlog.plan.orders}
    unknown = [f'no order has the type "{kind}"' for kind in selection.types if kind.casefold() not in types]
    unknown += [f'there is no TAG "{tag}"' for tag in selection.tags if tag not in backlog.tag_tree.parent]
    return [
        Problem("selection", Severity.ERROR, Place(), f"the run cannot be limited so: {cause}") for cause in unknown
    ]


def outside_selection(backlog: Backlog, selection: Selection) -> dict[str, Obstacle]:
    """Pinned orders always take part, and so does whatever a selected order needs."""
    if not any(selection):
        return {}
    types, tags = {kind.casefold() for kind in selection.types}, set(selection.tags)

    def is_selected(order: Order) -> bool:
        return (
            (not selection.priorities or selection.priorities[0] <= order.priority <= selection.priorities[1])
            and (not types or order.type.casefold() in types)
            and (not tags or not tags.isdisjoint(backlog.tag_tree.lineage(order.tag)))
        )

    selected = {order.id for order in backlog.orders.values() if is_selected(order)}
    taking_part, obstacle = (
        with_orders_needed(backlog, selected | backlog.pinned_orders),
        Obstacle("not-selected", "not selected for this run"),
    )
    return {key: obstacle for key, task in backlog.tasks.items() if task.to_do and task.order.id not in taking_part}


def needed_for_pins(backlog: Backlog) -> set[str]:
    """The pinned orders and all that they may need, which includes a stop that lets Keep running rest."""
    above = {tag for standby in backlog.standbys for tag in standby.above_all}
    return with_orders_needed(
        backlog, backlog.pinned_orders | {stop.order for stop in backlog.stops if stop.tag in above}
    )
