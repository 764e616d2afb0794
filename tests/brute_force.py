"""The best schedule of a tiny plan, by trying every whole hour for every operation and asking the checker."""

from itertools import islice, product

from wrenchplan.checks.violations import faults_of_span, violations
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Goal
from wrenchplan.model.timeline import Timeline

OPEN_ENDED_HOURS, MOST_STARTS = 72, 9  # with no End, only the first few starts of each operation are tried


def score(backlog, spans):
    """Smaller is better: hours by rank and, for Shortest, the count and the finish."""
    by_rank = dict.fromkeys(sorted(set(backlog.ranks.values())), 0)
    for key in spans:
        by_rank[backlog.ranks[backlog.tasks[key].order.id]] -= backlog.tasks[key].labour_minutes
    finish = max((finish for _, finish in spans.values()), default=0)
    return (*by_rank.values(), *((-len(spans), finish) if backlog.plan.goal is Goal.SHORTEST else ()))


def best_spans(plan):
    """None where no valid schedule was found."""
    backlog = Backlog(plan)
    timeline = Timeline(backlog, backlog.clock.end or OPEN_ENDED_HOURS * 60)

    def choices(task):
        spans = ((start, timeline.of(task).finish(start, task.minutes)) for start in range(0, timeline.length + 1, 60))
        sound = (span for span in spans if span[1] is not None and not any(faults_of_span(timeline, task, *span)))
        return [None, *((task.key, span) for span in islice(sound, None if backlog.clock.end else MOST_STARTS))]

    schedules = (dict(filter(None, one)) for one in product(*(choices(t) for t in backlog.tasks.values() if t.to_do)))
    ranked = sorted(schedules, key=lambda spans: score(backlog, spans))
    return next((spans for spans in ranked if not violations(backlog, spans, timeline)), None)
