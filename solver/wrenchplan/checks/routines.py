"""Routines, job plans and the weeks of calls that make no sense."""

from collections.abc import Iterator

from wrenchplan.model.graph import cycles
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.records import OWN_TAG, TO_DO, Routine, TimeUnit
from wrenchplan.model.routines import call_of, monday_of
from wrenchplan.model.words import day_words


def routine_problems(plan: Plan) -> Iterator[Problem]:
    stopping = {step.job_plan for step in plan.job_steps if step.stops == OWN_TAG}
    for row, routine in enumerate(plan.routines):
        if not routine.bad_cells:  # which is reported, and may be the very cell that seems to be missing
            for code, severity, column, message in _of_routine(routine, routine.job_plan in stopping):
                yield Problem(code, severity, plan.place("Routines", row, column), f"{routine.id} {message}")
    yield from _loops(plan)
    yield from _job_plans(plan)
    yield from _call_weeks(plan)


def _of_routine(routine: Routine, has_stopping_step: bool) -> Iterator[tuple[str, Severity, str, str]]:
    severity = Severity.ERROR if routine.status in TO_DO else Severity.WARNING
    if not routine.every or routine.every.number < 1:
        yield "no-interval", Severity.ERROR, "Every", "does not say how often it falls due"
    elif routine.on_days and routine.every.unit in (TimeUnit.MONTH, TimeUnit.YEAR):
        yield "idle-days", Severity.WARNING, "On days", "counts in months or years, so On days has no effect"
    if not routine.next_due and not routine.last_done and routine.status in TO_DO:
        message = "has no date to count from; give it a Next due or a Last done"
        yield "no-date", Severity.WARNING if routine.unread else severity, "Next due", message  # it says TBC
    if routine.job_plan and routine.duration_hours is not None:
        yield "two-jobs", severity, "Duration (h)", "has both a Duration and a Job plan; clear one of them"
    elif routine.job_plan and routine.needs:
        yield "idle-needs", Severity.WARNING, "Needs", "takes its needs from its Job plan, so these have no effect"
    elif not routine.job_plan and routine.duration_hours is None:
        yield "no-job", severity, "Duration (h)", "has no work; give it a Duration or a Job plan"
    if not routine.tag and (routine.stops == OWN_TAG or has_stopping_step):
        yield "stops-without-tag", severity, "TAG", "stops its own TAG, and has none; give it one"


def _loops(plan: Plan) -> Iterator[Problem]:
    row_of = {routine.id: row for row, routine in enumerate(plan.routines) if routine.id}
    arcs = [(row, row_of[name]) for row, one in enumerate(plan.routines) for name in one.replaces if name in row_of]
    for path in cycles(len(plan.routines), arcs):
        message = "these routines replace each other: " + " → ".join(plan.routines[row].id for row in path)
        yield Problem("cycle", Severity.ERROR, plan.place("Routines", path[0], "Replaces"), message)


def _job_plans(plan: Plan) -> Iterator[Problem]:
    steps, row_of, arcs = plan.job_steps, dict[tuple[str, str], int](), list[tuple[int, int]]()
    for row, step in enumerate(steps):
        if step.id and (first := row_of.setdefault((step.job_plan, step.id), row)) != row:
            cell = plan.place("Job plans", first, "Operation").cell
            message = f"step {step.id} of {step.job_plan} is already in {cell}"
            yield Problem("duplicate", Severity.ERROR, plan.place("Job plans", row, "Operation"), message)
    for row, step in enumerate(steps):
        for name in step.after:
            if (step.job_plan, name) in row_of:
                arcs.append((row_of[step.job_plan, name], row))
            else:
                message = f'{step.job_plan} has no step "{name}"'
                yield Problem("unknown-name", Severity.ERROR, plan.place("Job plans", row, "After"), message)
    for path in cycles(len(steps), arcs):
        names = " → ".join(steps[row].id for row in path)
        message = f"these steps of {steps[path[0]].job_plan} wait for each other: {names}"
        yield Problem("cycle", Severity.ERROR, plan.place("Job plans", path[0], "After"), message)


def _call_weeks(plan: Plan) -> Iterator[Problem]:
    routines, first = grouped_by(plan.routines, lambda one: one.id), dict[object, int]()
    for row, given in enumerate(plan.call_weeks):
        if not (given.due and given.week and given.routine in routines):
            continue
        if (earlier := first.setdefault((given.routine, given.due.date()), row)) != row:
            cell = plan.place("Call weeks", earlier, "Call due").cell
            message = f"the call of {given.routine} due on {day_words(given.due)} is already in {cell}"
            yield Problem("duplicate", Severity.ERROR, plan.place("Call weeks", row, "Call due"), message)
        elif given.pinned:
            call, monday = call_of(routines[given.routine][0], given.due.date()), monday_of(given.week.date())
            if not monday_of(call.earliest) <= monday <= call.latest:
                message = (
                    f"the call of {given.routine} is pinned to the week of {day_words(monday)}, outside its "
                    f"tolerance, {day_words(call.earliest)} to {day_words(call.latest)}"
                )
                yield Problem("pin-out-of-tolerance", Severity.WARNING, plan.place("Call weeks", row, "Week"), message)
