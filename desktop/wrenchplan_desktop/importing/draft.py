"""An import in the making: the lists, the planner's answers so far, and the plan that they give."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from shiboken6 import isValid

from wrenchplan.checks.plan_check import data_problems
from wrenchplan.files.databases.addresses import address_of
from wrenchplan.files.importing import Lists, read_files, unrecognised
from wrenchplan.files.lists.joining import Imported, is_of_no_hours, plan_from_lists
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.lists.sheet import ListSheet
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.problems import PlanError, Problem, Severity, errors_among
from wrenchplan.model.progress import Watch, part_of
from wrenchplan.model.routines import Programme
from wrenchplan.model.source import Source
from wrenchplan_desktop.document.jobs import Job, Jobs


class Outcome(NamedTuple):
    imported: Imported | None
    problems: list[Problem]
    is_usable: bool  # bad cells can be corrected afterwards, but a list that is misunderstood cannot
    trades: dict[str, tuple[float, int]]  # the hours to do, and the largest team

    @property
    def lacks_hours(self) -> bool:
        return any(map(is_of_no_hours, self.problems[:1]))


class Draft(QObject):
    changed = Signal()
    sheets_changed = Signal()

    def __init__(
        self, parent: QObject, jobs: Jobs, paths: Sequence[Path | Source], lists: Lists, mapping: ImportMapping
    ) -> None:
        super().__init__(parent)
        self.jobs, self.paths, self.lists, self.mapping = jobs, list(paths), lists, mapping
        self.outcome: Outcome | None = None  # None while it is being worked out
        self.job: Job | None = None
        self._heading_rows: dict[str, int] = {}
        self._must_read = False

    @property
    def first_path(self) -> Path:
        """For a database on a server, only its name."""
        first = self.paths[0]
        return first if isinstance(first, Path) else (address := address_of(first.address)).file or Path(address.name)

    def answer(self, **answers: Any) -> None:
        self.take_mapping(replace(self.mapping, **answers))

    def take_mapping(self, mapping: ImportMapping) -> None:
        self._must_read |= mapping.conventions.encoding != self.mapping.conventions.encoding
        self.mapping = mapping
        self.work_out()

    def add_files(self, paths: Sequence[Path]) -> None:
        self.paths, self._must_read = list(dict.fromkeys([*self.paths, *paths])), True
        self.work_out()

    def set_heading_row(self, sheet: ListSheet, row: int) -> None:
        self._heading_rows[sheet.name] = row
        self.work_out()

    def settle(self, **conventions: str) -> None:
        self.answer(conventions=self.mapping.conventions._replace(**conventions))

    def stop(self) -> None:
        if self.job:
            self.job.cancel.set()
        self.job = None

    def work_out(self) -> None:
        paths, mapping, rows = self.paths, self.mapping, dict(self._heading_rows)
        lists = None if self._must_read else self.lists

        def work(job: Job) -> tuple[Lists, Outcome]:
            known = lists or read_files(paths, mapping, part_of(job.watch, 0, 0.4))[1]
            sheets = [
                one
                if rows.get(one.name) in (None, one.raw.heading_row)
                else ListSheet(one.name, one.grid, mapping, one.is_text, one.is_alone, rows[one.name] - 1)
                for one in known.sheets
            ]
            known = known._replace(sheets=sheets)
            return known, _outcome(known, mapping, part_of(job.watch, 0.4, 1))

        def take(found: tuple[Lists, Outcome]) -> None:
            if job is self.job and isValid(self):  # the wizard may have been closed
                is_same = found[0].sheets == self.lists.sheets
                (self.lists, self.outcome), self.job, self._must_read = found, None, False
                if not is_same:
                    self.sheets_changed.emit()
                self.changed.emit()

        def refuse(error: PlanError) -> None:
            self.paths = [
                path for path in self.paths if path in self.paths[:1] or str(path) != error.problems[0].place.file
            ]
            take((self.lists, Outcome(None, list(error.problems), False, {})))

        self.stop()
        self.outcome = None
        self.job = job = self.jobs.start("", work, take, refuse)
        self.changed.emit()


def _outcome(lists: Lists, mapping: ImportMapping, watch: Watch) -> Outcome:
    notes = [*lists.notes, *unrecognised(lists, mapping)]
    if errors_among(notes):
        return Outcome(None, notes, False, {})
    imported = plan_from_lists(
        [sheet for sheet in lists.sheets if sheet.is_list(mapping)], mapping, part_of(watch, 0, 0.8)
    )
    imported = imported._replace(plan=replace(imported.plan, import_notes=(*notes, *imported.plan.import_notes)))
    backlog, minutes, teams = Backlog(imported.plan), Counter[str](), Counter[str]()
    for task in backlog.tasks.values():
        for amount, trade in task.needs:
            minutes[trade] += amount * task.minutes if task.to_do else 0
            teams[trade] = max(teams[trade], amount if task.to_do else 0)
    programme, first = Programme(imported.plan), imported.plan.settings.start.date()
    for routine in imported.plan.routines:
        calls = programme.calls_of(routine, first, (imported.plan.settings.end or imported.plan.settings.start).date())
        for step in programme.steps(routine):
            for amount, trade in step.needs:
                minutes[trade] += round(60 * amount * step.duration_hours) * len(calls)
                teams[trade] = max(teams[trade], amount)
    watch(0.9)
    of_the_lists = set(imported.plan.import_notes)
    problems = [one for one in data_problems(backlog) if one.severity is Severity.ERROR or one in of_the_lists]
    trades = {row.name: (minutes[row.name] / 60, teams[row.name]) for row in imported.plan.resources}
    return Outcome(imported, sorted(problems, key=_by_row), not errors_among(imported.plan.import_notes), trades)


def _by_row(problem: Problem) -> tuple[bool, bool, str, int]:
    """Errors first, and each kind from the top of its list down."""
    row = re.search(r"[0-9]+", problem.place.cell)
    sheet = problem.place.source or problem.place.sheet
    return not is_of_no_hours(problem), problem.severity is not Severity.ERROR, sheet, int(row[0]) if row else 0
