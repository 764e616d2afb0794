"""After scheduling: who does which operation. Each person has one trade, so each trade is named on its own."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from wrenchplan.checks.names import bars_further_work, name_problems
from wrenchplan.model.backlog import Backlog, Spans
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Assignment
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import Timeline, timeline_for
from wrenchplan.scheduling.assignment.choosing import Chooser
from wrenchplan.scheduling.assignment.swapping import keep_teams_together
from wrenchplan.scheduling.assignment.timetable import Timetable


def with_people_named(
    plan: Plan, earlier: Sequence[Assignment] = (), goes_on: Callable[[float], bool] = lambda _: True
) -> tuple[Plan, list[Problem]]:
    """The plan, and a warning for each team that is short. Its names stay, where they break no rule.

    For other work, those who had it `earlier` come first. `goes_on` is told the share that is done; where it says
    no, the plan comes back as it was.
    """
    backlog, assignments = Backlog(plan), list[Assignment]()
    spans = backlog.spans(plan.schedule)
    timeline, had = timeline_for(backlog, spans), defaultdict(set)
    standing, earlier = Roster(timeline, spans), (*earlier, *plan.assignments)
    for assignment in earlier:
        had[assignment.operation].add(assignment.person)
    for share, timetable in _timetables(timeline, spans):
        if not goes_on(share):
            return plan, []
        Chooser(timetable, had).fill(standing)
        keep_teams_together(timetable, had)
        moment = backlog.clock.moment
        assignments += (
            Assignment(key, name, moment(start), moment(end)) for key, name, start, end in timetable.shifts()
        )
    assignments.sort(key=lambda one: (backlog.tasks[one.operation].row, one.start))
    own = {(one.operation, one.person): one.custom for one in earlier if one.custom}
    assignments = (
        [replace(one, custom=own.get((one.operation, one.person), ())) for one in assignments] if own else assignments
    )
    origins = {sheet: origin for sheet, origin in plan.origins.items() if sheet != "Names"}
    named = replace(plan, assignments=tuple(assignments), origins=origins)
    problems = list(name_problems(timeline_for(Backlog(named), spans), spans))
    if broken := list(filter(bars_further_work, problems)):
        raise RuntimeError(f"the people were named in a way that breaks a rule: {broken[0]}")
    return named, problems


def _timetables(timeline: Timeline, spans: Spans) -> Iterator[tuple[float, Timetable]]:
    backlog, work = timeline.backlog, defaultdict(list)
    for key in sorted(spans, key=spans.__getitem__):
        for amount, trade in backlog.tasks[key].operation.needs:
            if amount and trade in backlog.staff.of_trade and trade in backlog.trades:
                work[trade].append(backlog.tasks[key])
    for n, (trade, tasks) in enumerate(work.items()):
        yield n / len(work), Timetable(timeline, spans, trade, tasks)
