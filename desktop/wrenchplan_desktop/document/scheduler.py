"""Runs the scheduler for the open plan, shows its progress, and takes its result."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from wrenchplan.analysis.disturbance import has_schedule_to_mend
from wrenchplan.files.error_log import logged
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, errors_among
from wrenchplan.model.progress import Stopped
from wrenchplan.model.words import counted
from wrenchplan.scheduling.compilation.hooks import HOW_LONG
from wrenchplan.scheduling.outcome import Progress, Result, goal_figure, summary
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job
from wrenchplan_desktop.document.warming import WAITING, Warming

EFFORTS = {"Quick": 2, "Normal": 10, "Thorough": 60}  # seconds
AFRESH = "Ctrl+F9 schedules afresh"
BETTER_FOLLOWS = (
    f"This is a first schedule. A better one follows in {HOW_LONG}, once the scheduler is set up. Esc keeps this one."
)


class RunChoices(NamedTuple):
    seconds: float = EFFORTS["Normal"]
    repeatable: bool = False
    priorities: tuple[int, int] | None = None
    types: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    by_flow: bool = False  # with the flow model, and not the method that suits the plan

    @property
    def is_selective(self) -> bool:
        return bool(self.priorities or self.types or self.tags)


def _words(result: Result) -> str:
    if result.changes is None:
        return summary(result)
    if any(problem.code == "scheduled-anew" for problem in result.problems):
        return f"The pins could not be kept by mending, so all was scheduled afresh: {result.changes}."
    if any(result.changes or ()) or result.renamed:
        renamed = f" New names on {counted(len(result.renamed), 'other operation')}." if result.renamed else ""
        return f"Mended: {result.changes}.{renamed} The Week page lists the changes."
    if result.plan.baseline and result.left:
        return "Nothing had to move. In a frozen week, only priority 1, Break-in and pinned orders come in."
    return f"Nothing had to move. {AFRESH}, by the goal and the options."


def _run(
    plan: Plan,
    since: Plan | None,
    mends: bool,
    job: Job,
    choices: RunChoices,
    report: Callable[[Progress], None] | None,
) -> Result:
    from wrenchplan.scheduling.engine import schedule
    from wrenchplan.scheduling.mending import mend

    seconds, repeatable, priorities, types, tags, by_flow = choices
    if mends:
        return mend(
            plan,
            since=since,
            fills=not choices.is_selective,
            time_limit=seconds,
            repeatable=repeatable,
            progress=report,
            cancel=job.cancel,
        )
    return schedule(
        plan,
        time_limit=seconds,
        repeatable=repeatable,
        method="flow" if by_flow else "auto",
        priorities=priorities,
        types=types,
        tags=tags,
        progress=report,
        cancel=job.cancel,
    )


def _interpreted(run: Callable[[], Result], job: Job, warming: Warming) -> Result | None:
    """None where it is stopped, or the compiler is done first."""
    from wrenchplan.scheduling.compilation.interpreter import interpreting

    try:
        with interpreting(lambda: not (job.cancel.is_set() or warming.done.is_set())):
            return run()
    except Stopped:
        return None
    except PlanError:
        raise
    except Exception as error:  # the compiled scheduler may still succeed, and else reports it
        logged(error)
        return None


class Scheduler(QObject):
    changed = Signal()
    said = Signal(str)
    failed = Signal(str, object)  # a heading, and the problems

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._job: Job | None = None
        self._warming: Warming | None = None
        self._wanted_for: Plan | None = None
        self._first: Result | None = None  # that this run has put in the plan, while the scheduler was being set up
        self._has_undo_step = False  # of this run
        self._summed_up: Plan | None = None  # that the status line speaks of
        self.choices = RunChoices()
        self.replanned_from: Plan | None = None  # where the last run mended
        self._scheduled: Plan | None = None  # as the last run left it, or as it was opened
        self.last_result: Result | None = None
        document.opened.connect(self._begin_anew)
        document.changed.connect(self._drop_if_outdated)
        document.changed.connect(self._unsay_summary)

    @property
    def is_running(self) -> bool:
        return self._job is not None

    @property
    def may_replace_the_chart(self) -> bool:
        """A first schedule stands for a minute or two, and can be edited like any other."""
        return self.is_running and not (self._first and self._warming and not self._warming.done.is_set())

    @property
    def would_mend(self) -> bool:
        return has_schedule_to_mend(self._document.plan)

    def _begin_anew(self) -> None:
        self._scheduled = self._document.plan
        self.choose(RunChoices(*self.choices[:2]))

    def choose(self, choices: RunChoices) -> None:
        self.choices = choices
        self.changed.emit()

    def warm_up(self) -> Warming:
        self._warming = self._warming or Warming(self._document.jobs)
        return self._warming

    def start(self, afresh: bool = False) -> None:
        if self.is_running:
            return
        warming, self._first, self._has_undo_step = self.warm_up(), None, False
        plan, mends = self._document.plan, self.would_mend and not afresh
        self._wanted_for, self.replanned_from = plan, plan if mends else None
        title = "Mending" if mends else "Scheduling"
        run = partial(_run, plan, self._scheduled, mends)
        work = partial(self._work, warming=warming, run=run, choices=self.choices)
        self._job = self._document.jobs.start(title, work, self._take, self._refuse, stoppable=True, ended=self._ended)
        self.changed.emit()

    def _work(self, job: Job, warming: Warming, run: Callable[..., Result], choices: RunChoices) -> Result | None:
        if not warming.done.is_set():
            job.report("Getting the scheduler ready")
        if warming.wait(job, until_it_compiles=True) and not warming.done.is_set():
            job.report("Making a first schedule")
            first = _interpreted(partial(run, job, choices._replace(seconds=0), None), job, warming)
            if first and first.status == "infeasible":
                return first
            if first and first.found:
                job.on_window_thread(partial(self._take_first, first))
            job.report(BETTER_FOLLOWS if first and first.found else WAITING)
        if not warming.wait(job):
            return None
        so_far = ""

        def report(progress: Progress) -> None:
            nonlocal so_far
            if best := progress.best:
                so_far = f": {goal_figure(best)} so far"
                job.on_window_thread(lambda: self._preview(best))
            job.report(progress.stage + so_far, progress.share_done)

        return run(job, choices, report)

    def _preview(self, result: Result) -> None:
        if self._wanted_for is not None:
            self._document.show(result.plan)

    def _drop_if_outdated(self) -> None:
        if self._job and self._wanted_for is not self._document.plan:
            self._wanted_for = None
            self._job.cancel.set()

    def _unsay_summary(self) -> None:
        """Its "nothing is late" may no longer be true."""
        if self._summed_up is not None and self._summed_up is not self._document.plan:
            self._summed_up = None
            self.said.emit("")

    def _ended(self) -> None:
        self._job = None
        self.changed.emit()

    def _take_first(self, result: Result) -> None:
        """Into the plan, and not as a preview, so that it outlasts an edit and can be saved and printed."""
        if self._wanted_for is not None:
            job, self._job = self._job, None  # as this change does not outdate the run
            self._keep(result)
            self._job, self._first, self._wanted_for = job, result, self._document.plan
            self.changed.emit()

    def _take(self, result: Result | None) -> None:
        if self._first and self._wanted_for is None:
            self.said.emit(f"No better schedule follows, as the plan was changed meanwhile. {AFRESH}.")
        elif self._first and not (result and result.found):
            self.said.emit(f"The first schedule stays. {_words(self._first)}")
        elif result is None:
            self.said.emit("Scheduling was stopped before it began.")
        elif self._wanted_for is None:
            self.said.emit(
                "Scheduling stopped, as the plan was changed meanwhile. Press F9 to schedule it as it is now."
            )
        else:
            self._summed_up = None
            self.said.emit(_words(result))
            if result.found:
                self._keep(result)
            else:
                self.failed.emit(summary(result), errors_among(result.problems))

    def _keep(self, result: Result) -> None:
        document, before, self._summed_up = self._document, self._document.plan, None
        if self._has_undo_step:
            document.amend(result.plan)
        else:
            document.change("Schedule" if result.changes is None else "Mend the schedule", result.plan)
        self._scheduled, self._has_undo_step = document.plan, document.plan is not before
        self.last_result, self._summed_up = replace(result, plan=document.plan), document.plan
        if document.plan is not result.plan:  # it had this very schedule, and a preview may still be showing
            document.show(document.plan)

    def _refuse(self, error: PlanError) -> None:
        heading = "Correct these errors, and then schedule again."
        if any(problem.code == "method" for problem in error.problems):
            heading = "The flow model does not suit this plan. Choose the method Automatic, beside Schedule."
        self.failed.emit(heading, error.problems)
