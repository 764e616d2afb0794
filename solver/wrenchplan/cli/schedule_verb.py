"""wrenchplan schedule"""

from argparse import Namespace
from collections.abc import Iterator
from dataclasses import asdict

from wrenchplan.cli.output import DONE, NO_VALID_SCHEDULE, ProgressLine, give, problem_lists, stopped_by_interrupt, tell
from wrenchplan.cli.reading import read_plan
from wrenchplan.editing.calls import AddedCalls, checked_calls
from wrenchplan.files.formats import not_carried, output_format, save
from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.words import counted, listed
from wrenchplan.scheduling.engine import schedule
from wrenchplan.scheduling.options import DEFAULT_SECONDS
from wrenchplan.scheduling.outcome import Progress, details, goal_figure, summary
from wrenchplan.schema.study_tables import holds_studies

KEYS = (
    "status",
    "goal",
    "scheduled",
    "left",
    "makespan_hours",
    "labour_hours",
    "labour_hours_by_rank",
    "bound",
    "labour_bound_by_rank",
    "terms",
)


def run(options: Namespace) -> int:
    output_format(options.output)
    plan = read_plan(options)
    if not plan.orders and not plan.routines and holds_studies(sheet.name for sheet in plan.other_sheets):
        message = "there is no work to schedule, only the table of a study; see `wrenchplan study --help`"
        raise PlanError.about_file(options.file, "missing-sheet", message)
    calls = checked_calls(plan)
    so_far = ""

    def show(progress: Progress) -> None:
        nonlocal so_far
        so_far = f": {goal_figure(progress.best)} so far" if progress.best else so_far
        line.show(f"{progress.stage}{'' if progress.share_done is None else f' {progress.share_done:.0%}'}{so_far}")

    with stopped_by_interrupt() as cancel, ProgressLine() as line:
        result = schedule(
            calls.plan,
            time_limit=DEFAULT_SECONDS if options.time_limit is None else options.time_limit,
            threads=options.threads,
            seed=options.seed,
            goal=options.goal,
            method=options.method,
            repeatable=options.repeatable,
            replan=options.replan,
            priorities=options.priorities,
            types=options.type,
            tags=options.tag,
            progress=show if line.is_seen else None,
            cancel=cancel,
        )
    problems = (*_overdue(calls), *result.problems)
    tell(problems)
    if result.found:
        save(result.plan, options.output)
        tell(not_carried(result.plan, options.output))
    data = {key: getattr(result, key) for key in KEYS} | {"search_seconds": round(result.search_seconds, 3)}
    changes = result.changes._asdict() | {"renamed": result.renamed} if result.changes is not None else {}
    figures = asdict(result.workability)
    data |= (figures.pop("teams") or {}) | figures | changes
    lists = "".join(f"\n{what.capitalize()}: {listed(keys, 60)}" for what, keys in changes.items() if keys)
    text = summary(result) + (f"\n{details(result)}{lists}\nWritten to {options.output}" if result.found else "")
    if plan.routines:
        data |= {"calls_added": list(calls.added), "calls_matched": list(calls.matched)}
        text = f"{calls.done_words()}\n{text}"
    give(options, data | problem_lists(problems), text)
    return DONE if result.found else NO_VALID_SCHEDULE


def _overdue(calls: AddedCalls) -> Iterator[Problem]:
    if names := calls.overdue:
        message = f"{counted(len(names), 'call')} of the routines fell due too long before Start: {listed(names)}"
        yield Problem("overdue-calls", Severity.WARNING, Place("Routines"), message)
