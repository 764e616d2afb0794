"""Scenarios side by side."""

from collections import Counter
from collections.abc import Sequence

from wrenchplan.analysis.headline import named_figures
from wrenchplan.analysis.load import free_minutes, loads, reserves_of
from wrenchplan.analysis.measures import done_name, with_work_done
from wrenchplan.model.backlog import Backlog, finish_of
from wrenchplan.model.clock import HOUR
from wrenchplan.model.figures import workability_of
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Cell, Order
from wrenchplan.model.results import ResultTable
from wrenchplan.model.timeline import timeline_for


def compared(plans: Sequence[Plan]) -> tuple[ResultTable, ResultTable]:
    """The figures of each, and the orders that come in or drop out against the first."""
    columns, orders_in, orders = list[dict[str, Cell]](), list[set[str]](), dict[str, Order]()
    priorities = sorted({order.priority for plan in plans for order in plan.orders})
    for plan in plans:
        own, minutes = Backlog(plan), Counter[int]()
        timeline = timeline_for(own, ahead := own.spans(plan.schedule))
        worked = with_work_done(timeline)
        backlog = own if worked is plan else Backlog(worked)
        spans, orders = backlog.spans(worked.schedule), own.orders | orders
        for task in map(backlog.tasks.__getitem__, spans):
            minutes[task.order.priority] += task.labour_minutes
        finish = finish_of(spans)
        whole = timeline_for(backlog, spans)
        trades = [load for load in loads(whole, spans, backlog.clock.end or finish) if load.is_trade]
        reserves = reserves_of(whole, spans)
        free = [free_minutes(whole, load, reserves.get(load.resource)) for load in trades]
        orders_in.append(
            {task.order.id for key, task in own.tasks.items() if key in spans or done_name(task) in backlog.orders}
        )
        columns.append(
            {
                "Labour planned or done (h)": minutes.total() / HOUR,
                **{f"    of priority {priority}": minutes[priority] / HOUR for priority in priorities},
                "Idle labour (h)": sum(idle for idle, _ in free) / HOUR,
                "Kept for break-ins (h)": sum(kept for _, kept in free) / HOUR,
                **named_figures(workability_of(timeline, ahead)),
                "Last finish": backlog.clock.closing_words(finish) if spans else "not scheduled",
                "Orders scheduled": len(orders_in[-1]),
                "    that come in": len(orders_in[-1] - orders_in[0]) if len(columns) else None,
                "    that drop out": len(orders_in[0] - orders_in[-1]) if len(columns) else None,
            }
        )
    names = [plan.scenario for plan in plans]
    figures = ResultTable(
        "Scenarios", ("Figure", *names), [(name, *(one[name] for one in columns)) for name in columns[0]]
    )
    differing = sorted(
        set.union(*orders_in) - set.intersection(*orders_in), key=lambda name: (orders[name].priority, name)
    )

    def fate(order: str, n: int) -> str:
        is_in, was_in = order in orders_in[n], order in orders_in[0]
        return ("in" if is_in else "out") if is_in == was_in else "comes in" if is_in else "drops out"

    rows: list[Sequence[Cell]] = [
        (name, orders[name].description, orders[name].priority, *(fate(name, n) for n in range(len(plans))))
        for name in differing
    ]
    return figures, ResultTable("Orders that differ", ("Order", "Description", "Priority", *names), rows)
