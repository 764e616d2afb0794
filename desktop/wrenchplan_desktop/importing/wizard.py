"""The import wizard: its four steps, and the line that says how the import stands."""

from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)
from shiboken6 import isValid

from wrenchplan.files.formats import ANY_ENDING
from wrenchplan.files.lists.mapping import load_mapping, save_mapping
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, errors_among, tally
from wrenchplan.model.words import counted
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.help.viewer import show_help
from wrenchplan_desktop.importing import questions
from wrenchplan_desktop.importing.columns_step import ColumnsStep
from wrenchplan_desktop.importing.draft import Draft
from wrenchplan_desktop.importing.problems_step import ProblemsStep
from wrenchplan_desktop.importing.set_up_step import SetUpStep
from wrenchplan_desktop.importing.step import Step
from wrenchplan_desktop.importing.values_step import ValuesStep
from wrenchplan_desktop.preferences import remembered
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.dialog import Dialog
from wrenchplan_desktop.widgets.plain_text import OneLine, restyle
from wrenchplan_desktop.window.save_dialog import ask_where, say_not_written

USUAL_SIZE = QSize(1080, 680)
MAPPINGS = ("Import mapping", ".json")


class Wizard(Dialog):
    def __init__(self, parent: QWidget, document: Document, draft: Draft, wants_merge: bool) -> None:
        super().__init__(parent, f"Import {draft.first_path.name}", USUAL_SIZE)
        self.draft, self._document = draft, document
        self.was_shown = False
        draft.setParent(self)
        open_plan: Plan | None = document.plan if document.is_open else None
        self.columns = ColumnsStep(draft, self._add_list)
        self.values, self.problems = ValuesStep(draft), ProblemsStep(draft)
        self.set_up, self.tabs = SetUpStep(draft, open_plan, document.name, wants_merge), QTabWidget(documentMode=True)
        self._steps = (self.columns, self.values, self.problems, self.set_up)
        for n, step in enumerate(self._steps, 1):
            self.tabs.addTab(step, f"{n}. {step.name}")
        self.state, self._progress = OneLine(), QProgressBar(textVisible=False)
        self._progress.setMaximumSize(140, 10)
        texts = ("&Load a mapping…", "&Save this mapping…", "&Back", "&Next", "Cancel")
        self.load, self.save, self.back, self.next, _ = buttons = [QPushButton(one, autoDefault=False) for one in texts]
        self.next.setDefault(True)
        layout, foot = QVBoxLayout(self), QHBoxLayout()
        for widget in (*buttons[:2], self.state, self._progress, *buttons[2:]):
            foot.addWidget(widget, widget is self.state)
        layout.addWidget(self.tabs, 1)
        layout.addLayout(foot)
        for button, does in zip(
            buttons, (self._load, self._save, self._go_back, self._go_on, self.reject), strict=True
        ):
            button.clicked.connect(does)
        for signal in (draft.changed, draft.jobs.changed, self.tabs.currentChanged, self.set_up.merge.toggled):
            signal.connect(self._refresh)
        action(self, "Help", lambda: show_help(self, "tasks/importing.md"), "", "F1")
        self.finished.connect(draft.stop)
        draft.work_out()

    def showEvent(self, event: QShowEvent) -> None:
        self.was_shown = True
        super().showEvent(event)

    def first_with_news(self) -> Step | None:
        """The first step that has something to ask which no earlier import has settled."""
        outcome, seen = self.draft.outcome, set(questions.seen())
        if not (outcome and outcome.imported and self.set_up.merge.isChecked()):
            return self.columns
        self.set_up.answers()  # which lists the new trades
        has_news = {
            self.columns: not seen.issuperset(questions.of_columns(self.draft.lists)),
            self.values: not seen.issuperset(questions.of_values(outcome)),
            self.problems: errors_among(outcome.problems) or not seen.issuperset(questions.of_problems(outcome)),
            self.set_up: self.set_up.counts,
        }
        return next((step for step, news in has_news.items() if news), None)

    def _refresh(self) -> None:
        outcome, is_last = self.draft.outcome, self.tabs.currentWidget() is self.set_up
        self._progress.setVisible(outcome is None)
        self._progress.setValue(round(100 * (self.draft.job.share or 0)) if self.draft.job else 0)
        self.back.setEnabled(self.tabs.currentIndex() > 0)
        self.next.setText("&Next" if not is_last else "&Merge…" if self.set_up.merge.isChecked() else "&Import")
        self.next.setEnabled(not is_last or (outcome is not None and outcome.is_usable))
        if outcome is None:
            self._say("Reading…")
        elif outcome.is_usable and outcome.imported:
            plan = outcome.imported.plan
            size = f"{counted(len(plan.orders), 'order')}, {counted(len(plan.operations), 'operation')}"
            if plan.routines or plan.job_steps:
                size = counted(len(plan.routines), "routine") + (f", {size}" if plan.orders else "")
            work = (one for rows in (plan.operations, plan.routines, plan.job_steps) for one in rows)
            has_hours = not outcome.lacks_hours and any(one.duration_hours or one.unread for one in work)
            if self.set_up.merge.isChecked() or has_hours:
                self._say(f"{size}. {tally(outcome.problems)}.")
            else:
                self._say(f"{size}, and none has any hours: see step 1.", True)
        elif outcome.imported or errors_among(outcome.problems)[0].code != "not-a-list":
            self._say("Something must be settled first: see step 3.", True)
        else:
            self._say("Choose the column of order numbers in step 1.", True)

    def _say(self, text: str, is_error: bool = False) -> None:
        self.state.setText(f"  {text}")
        restyle(self.state, "error" if is_error else "")

    def _go_back(self) -> None:
        self.tabs.setCurrentIndex(self.tabs.currentIndex() - 1)

    def _go_on(self) -> None:
        if self.tabs.currentWidget() is not self.set_up:
            self.tabs.setCurrentIndex(self.tabs.currentIndex() + 1)
        elif objection := self.set_up.objection():
            self._say(objection, True)
        else:
            self.accept()

    def _add_list(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, "Add another list", str(self.draft.first_path.parent), f"Lists ({ANY_ENDING})"
        )
        if name:
            self.draft.add_files([Path(name)])

    def _load(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, "Load a mapping", remembered("folder"), "{} (*{})".format(*MAPPINGS)
        )
        try:
            if name:
                self.draft.take_mapping(load_mapping(Path(name)))
                for step in self._steps:
                    step.show_mapping()
        except PlanError as error:
            say_not_written(self, error)

    def _save(self) -> None:
        if chosen := ask_where(self, self._document, "Save this mapping", " mapping", [MAPPINGS]):
            mapping, path, window = self.set_up.answers(), chosen[0], self.parentWidget()
            self._document.jobs.start(
                f"Saving {path.name}",
                lambda _: save_mapping(mapping, path),
                lambda _: self._say(f"Saved as {path.name}.") if isValid(self) else None,
                lambda error: say_not_written(self if isValid(self) else window or self, error),
            )
