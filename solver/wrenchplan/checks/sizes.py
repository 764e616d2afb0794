"""Plans that pass a limit on size. All is counted without listing it, as that is what would take too long."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import accumulate

from wrenchplan.model import size_limits as limits
from wrenchplan.model.backlog import Backlog, Spans
from wrenchplan.model.calls import last_day
from wrenchplan.model.clock import LONGEST_PERIOD, WEEK
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.records import Routine, TimeUnit
from wrenchplan.model.routines import first_due, tolerance
from wrenchplan.model.size_limits import past_limit
from wrenchplan.model.timeline import Timeline, last_dated_minute


def too_large(place: Place, message: str) -> Problem:
    return Problem("too-large", Severity.ERROR, place, message)


def size_problems(plan: Plan) -> Iterator[Problem]:
    for sheet, column, rows, what, most, cure in (
        (
            "Operations",
            "Operation",
            plan.operations,
            "operations",
            limits.MOST_OPERATIONS,
            "delete finished work, or split the plan",
        ),
        ("People", "Person", plan.people, "people", limits.MOST_PEOPLE, "keep only those who do this work"),
        ("Print pack", "Report", plan.pack, "reports to print", limits.MOST_PACK_REPORTS, "delete some"),
    ):
        if len(rows) > most:
            yield too_large(
                plan.place(sheet, most, column), f"the plan has {past_limit(len(rows), what, most)}; {cure}"
            )
    for n, rule in enumerate(plan.rules):
        if len(rule.members) > limits.MOST_MEMBERS:
            message = f"the rule has {past_limit(len(rule.members), 'members', limits.MOST_MEMBERS)}"
            hint = "for work that takes turns, let it need a resource of capacity 1"
            yield too_large(plan.place("Rules", n, "Members"), f"{message}; {hint}")
    yield from _too_long_job_plans(plan)
    yield from list(_too_wide_tolerances(plan)) or _too_many_calls(plan)
    if (row := _first_too_deep(plan)) is not None:
        message = f"{plan.tags[row].id} is more than {limits.MOST_TAG_LEVELS} levels down the tree of TAGs"
        yield too_large(plan.place("Tags", row, "Parent"), f"{message}; check its parents")


def _first_too_deep(plan: Plan) -> int | None:
    parents, levels = {tag.id: tag.parent for tag in plan.tags if tag.id}, dict[str, int]()
    for row, tag in enumerate(plan.tags):
        line, above = dict[str, None](), tag.id
        while above in parents and above not in levels and above not in line:  # a cycle has its own check
            line[above] = None
            above = parents[above]
        for level, name in enumerate(reversed(line), levels.get(above, 0) + 1):
            levels[name] = level
        if levels.get(tag.id, 0) > limits.MOST_TAG_LEVELS:
            return row
    return None


def _too_long_job_plans(plan: Plan) -> Iterator[Problem]:
    for name, count in Counter(step.job_plan for step in plan.job_steps).items():
        if count > limits.MOST_STEPS:
            row = [n for n, step in enumerate(plan.job_steps) if step.job_plan == name][limits.MOST_STEPS]
            message = f"{name} has {past_limit(count, 'steps', limits.MOST_STEPS)}; split it"
            yield too_large(plan.place("Job plans", row, "Job plan"), message)


def _too_wide_tolerances(plan: Plan) -> Iterator[Problem]:
    for row, routine in enumerate(plan.routines):
        for column, days in (("Early (days)", routine.early_days), ("Late (days)", routine.late_days)):
            if days and days > limits.MOST_TOLERANCE_DAYS:
                message = f"{routine.id} has a tolerance of {past_limit(days, 'days', limits.MOST_TOLERANCE_DAYS)}"
                yield too_large(plan.place("Routines", row, column), message)


def _calls_a_day(routine: Routine) -> float:
    if not (routine.every and first_due(routine)):
        return 0
    on_days = len(routine.on_days) if routine.every.unit is TimeUnit.WEEK else 0
    return max(1, on_days) / max(1, routine.every.days)


def _too_many_calls(plan: Plan) -> Iterator[Problem]:
    rates = list(map(_calls_a_day, plan.routines))
    in_a_year = [364 * rate for rate in rates]
    if round(sum(in_a_year)) > limits.MOST_CALLS:
        message = f"the routines give about {past_limit(sum(in_a_year), 'calls a year', limits.MOST_CALLS)}"
        place = plan.place("Routines", _first_over(in_a_year, limits.MOST_CALLS), "Every")
        yield too_large(place, f"{message}; join daily jobs into rounds, or split the plan")
        return
    # A mistyped End has its own error.
    end = min(last_day(plan.settings).toordinal(), plan.settings.start.toordinal() + 366 * limits.MOST_YEARS)
    pins = dict(sorted((row.routine, row.due.toordinal()) for row in plan.call_weeks if row.pinned and row.due))

    def days_listed(routine: Routine) -> int:
        last = min(max(end + tolerance(routine)[0], pins.get(routine.id, 0)), (routine.until or date.max).toordinal())
        return max(0, last + 1 - (first_due(routine) or date.max).toordinal())

    calls = [rate * days_listed(routine) for routine, rate in zip(plan.routines, rates, strict=True)]
    if round(sum(calls)) > limits.MOST_CALLS_TO_LIST:
        row = calls.index(max(calls))
        message = (
            f"from Next due to the end of the period the routines give about "
            f"{past_limit(sum(calls), 'calls', limits.MOST_CALLS_TO_LIST)}; {plan.routines[row].id} gives the most. "
            "Look for a mistyped year in Next due, Last done, End or Call weeks"
        )
        yield too_large(plan.place("Routines", row, "Next due"), message)


def _first_over(amounts: Iterable[float], most: int) -> int:
    return next(n for n, so_far in enumerate(accumulate(amounts)) if round(so_far) > most)


def too_many_own_shifts(backlog: Backlog) -> list[Problem]:
    """Those of weekly windows and of people with absences, in the period or, with no End, up to the last date."""
    plan, staff = backlog.plan, backlog.staff
    if not (plan.windows or plan.absences):
        return []
    weeks = min(backlog.clock.end or last_dated_minute(backlog), LONGEST_PERIOD) // WEEK + 1
    weekly = Counter(row.calendar for row in plan.calendars if isinstance(row.days, tuple) for _ in row.days)
    away = (staff.people[name] for name in {row.person for row in plan.absences} & staff.people.keys())
    of_people = sum(weekly[staff.calendar_of(person) or plan.settings.calendar] for person in away)
    of_windows = sum(weekly[row.calendar] for row in plan.windows)
    if (shifts := weeks * (of_people + of_windows)) <= limits.MOST_OWN_SHIFTS:
        return []
    message = (
        f"in {weeks:,} weeks, the weekly windows and the people with absences have about "
        f"{past_limit(shifts, 'shifts', limits.MOST_OWN_SHIFTS)}; set an earlier End, or look for a mistyped year"
    )
    return [too_large(Place("Windows" if of_windows > of_people else "Absences"), message)]


def too_many_pauses(timeline: Timeline, spans: Spans) -> list[Problem]:
    """The checks, the loads and the charts all hold each unbroken stretch of work, for each resource and person."""
    tasks, able, pauses = timeline.backlog.tasks, timeline.backlog.staff.able_in, dict[str, int]()
    for key, span in spans.items():
        if (count := timeline.of(task := tasks[key]).count_within(*span) - 1) > 0:
            people = sum(min(amount, len(able.get(name, ()))) for amount, name in task.needs)
            pauses[key] = count * max(1, len(task.needs) + people)
    if (total := sum(pauses.values())) <= limits.MOST_PAUSES:
        return []
    worst = tasks[max(pauses, key=pauses.__getitem__)]
    message = (
        f"the work has {past_limit(total, 'pauses between shifts', limits.MOST_PAUSES)}; {worst.key} has the most. "
        "Look for mistyped durations or dates, or split the plan"
    )
    return [too_large(timeline.backlog.plan.place("Operations", worst.row, "Duration (h)"), message)]
