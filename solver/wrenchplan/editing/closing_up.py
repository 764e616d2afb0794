"""Takes the waiting out of one order."""

from collections.abc import Mapping, Sequence

from wrenchplan.analysis.dates import Arc
from wrenchplan.analysis.load import Load
from wrenchplan.editing import EditError
from wrenchplan.editing.bars import Arrival, movable_steps
from wrenchplan.editing.trial import try_out
from wrenchplan.model.backlog import Dependency, Spans, Task, span_over
from wrenchplan.model.figures import waiting_minutes
from wrenchplan.model.timeline import Timeline

MOST_STARTS = 200


def closed_up(
    timeline: Timeline, spans: Spans, loads: Sequence[Load], links_of: Mapping[str, Sequence[Dependency]], order: str
) -> Spans:
    """Its steps back to back, within the time that it takes now: as early as they break the fewest rules.

    Work that has begun stays where it is, and so does a pinned step if the others can close up to it.
    """
    tasks = movable_steps(timeline.backlog, spans, order)
    if not tasks or not (waiting := waiting_minutes(timeline, spans, order)):
        raise EditError(f"{order} has no waiting to close up.")
    own = {task.key: spans[task.key] for task in tasks}
    others = {key: span for key, span in spans.items() if key not in own}
    try:
        arrival = Arrival(timeline, tasks, others, _hand_overs(tasks, spans))
    except EditError:  # the steps are out of turn now, so only their links can say what comes first
        arrival = Arrival(timeline, tasks, others)
    first, last = span_over(own.values())
    begun = [others[task.key][1] for task in timeline.backlog.tasks_of[order] if task.key in others]
    layouts = [arrival.spans_from(max(timeline.backlog.clock.now, min(first, *begun)) if begun else first)]
    for layout in () if begun else arrival.layouts(first, MOST_STARTS):
        if span_over(layout.values())[1] > last:
            break
        layouts.append(layout)
    layouts = [layout for layout in layouts if waiting_minutes(timeline, others | layout, order) < waiting]
    if not layouts:
        raise EditError(f"{order} cannot be closed up: its links, dates or shifts make it wait.")
    pinned = [task.key for task in tasks if task.fixed is not None]

    def cost(layout: Spans) -> tuple[bool, int, int]:
        moves_pin = len(pinned) < len(tasks) and any(layout[key] != own[key] for key in pinned)
        faults = try_out(timeline, spans, loads, links_of, layout).faults
        return moves_pin, len(faults), waiting_minutes(timeline, others | layout, order)

    return min(layouts, key=cost)


def _hand_overs(tasks: list[Task], spans: Spans) -> list[Arc]:
    """Steps that take turns with a trade or tool go on doing so, though no link says it."""
    arcs = []
    for task in tasks:
        needed, start = {need.resource for need in task.needs}, spans[task.key][0]
        earlier = (one for one in tasks if spans[one.key][0] < start and spans[one.key][1] <= start)
        arcs += [Arc(one.key, task.key) for one in earlier if any(need.resource in needed for need in one.needs)]
    return arcs
