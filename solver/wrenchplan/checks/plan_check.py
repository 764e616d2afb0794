"""All the checks of a plan, in the order in which they make sense."""

from wrenchplan.checks.fixed_starts import fixed_start_problems
from wrenchplan.checks.limits import limit_problems
from wrenchplan.checks.names import name_problems
from wrenchplan.checks.network import network_problems
from wrenchplan.checks.obstacles import obstacle_warnings, obstacles
from wrenchplan.checks.people import people_problems
from wrenchplan.checks.production import production_problems
from wrenchplan.checks.references import reference_problems, unknown_names
from wrenchplan.checks.routines import routine_problems
from wrenchplan.checks.sizes import size_problems, too_many_own_shifts
from wrenchplan.checks.values import value_problems
from wrenchplan.checks.violations import violations
from wrenchplan.model.backlog import Backlog, Spans
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity, errors_among
from wrenchplan.model.records import Status
from wrenchplan.model.timeline import telling_timeline, timeline_for
from wrenchplan.model.words import counted, listed


def data_problems(backlog: Backlog) -> list[Problem]:
    """The checks before scheduling: errors first, then warnings."""
    plan = backlog.plan
    if too_large := list(size_problems(plan)) or too_many_own_shifts(
        backlog
    ):  # alone, as the others might take very long
        return too_large
    problems = [*plan.import_notes, *value_problems(backlog), *reference_problems(backlog), *people_problems(backlog)]
    problems += production_problems(backlog)
    # Working times mean nothing while a calendar, a resource or a date is in doubt.
    timeline = None if errors_among(problems) else telling_timeline(backlog)
    problems += network_problems(backlog)
    problems += routine_problems(plan)
    problems += limit_problems(backlog, timeline)
    if timeline and not errors_among(problems):
        blocked = obstacles(timeline)
        problems += fixed_start_problems(timeline, blocked)
        problems += obstacle_warnings(backlog, blocked)
    return sorted(problems, key=lambda problem: problem.severity is not Severity.ERROR)


def is_bad_input(problem: Problem) -> bool:
    """An error in the data itself, as against sound data that allows no schedule."""
    return problem.severity is Severity.ERROR and not problem.code.startswith("fixed-start")


def all_problems(backlog: Backlog) -> list[Problem]:
    problems = [*data_problems(backlog), *unknown_names(backlog.plan, of_studies=True)]
    if (backlog.plan.schedule.spans or backlog.plan.assignments) and not any(map(is_bad_input, problems)):
        spans = backlog.spans(backlog.plan.schedule)
        timeline = timeline_for(backlog, spans)
        problems += (broken := violations(backlog, spans, timeline) if spans else [])
        problems += () if errors_among(broken) else name_problems(timeline, spans)
        problems += _behind(backlog, spans)
    return sorted(problems, key=lambda problem: list(Severity).index(problem.severity))


def _behind(backlog: Backlog, spans: Spans) -> list[Problem]:
    now, tasks = backlog.clock.now, backlog.tasks
    begun = {key: finish for key, (start, finish) in spans.items() if start < now}
    late = tuple(key for key, finish in begun.items() if finish <= now or tasks[key].status is Status.OPEN)
    message = (
        f"by the status date, {counted(len(late), 'operation')} should have been done or begun: {listed(late, 3)}. "
        "Record the progress, or replan"
    )
    return [Problem("behind", Severity.WARNING, Place(), message, late)] if now and late else []


def check(plan: Plan) -> list[Problem]:
    """The errors and warnings of a plan's data and, where it has a schedule, the rules that this breaks."""
    return list(size_problems(plan)) or all_problems(Backlog(plan))
