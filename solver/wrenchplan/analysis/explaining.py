"""What the window and the command line say about one operation."""

from wrenchplan.analysis.floats import Floats
from wrenchplan.analysis.waiting import Cause, why_no_earlier
from wrenchplan.model.backlog import Spans
from wrenchplan.model.records import FINISHED
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import hours


def about_operation(timeline: Timeline, spans: Spans, floats: Floats, key: str) -> list[Cause]:
    backlog, task = timeline.backlog, timeline.backlog.tasks[key]
    if key not in spans:
        reason = backlog.plan.schedule.reasons.get(key)
        return [
            Cause(
                f"It is {task.status}."
                if task.status in FINISHED
                else f"Left out: {reason}."
                if reason
                else "It is not scheduled."
            )
        ]
    slack, latest = floats.minutes[key], backlog.clock.words(floats.latest[key][0])
    slip = f"It has {hours(slack)} of float: it can start as late as {latest}." if slack else "It has no float."
    return [*why_no_earlier(timeline, spans, key), Cause(slip)]
