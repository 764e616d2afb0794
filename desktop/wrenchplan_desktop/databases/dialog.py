"""What the dialogs that reach a database share: its address, the wait for its answer, and what went wrong."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from wrenchplan.files.databases.addresses import Address
from wrenchplan.model.problems import PlanError
from wrenchplan.model.words import as_sentence, capitalised, number
from wrenchplan_desktop.databases.address_form import AddressForm
from wrenchplan_desktop.document.jobs import Job, Jobs
from wrenchplan_desktop.help.viewer import show_help
from wrenchplan_desktop.widgets.actions import action
from wrenchplan_desktop.widgets.dialog import Dialog
from wrenchplan_desktop.widgets.plain_text import label, restyle

USUAL_SIZE, FORM_DIGITS = QSize(960, 560), 42


def in_words(error: PlanError) -> str:
    """The address is left out, as it stands in the form."""
    first, more = error.problems[0].message, len(error.problems) - 1
    return as_sentence(first.rstrip(".")) + (f" Other problems: {number(more)}." if more else "")


class DatabaseDialog(Dialog):
    """The address is on the left. Nothing connects until the planner presses a button."""

    def __init__(self, parent: QWidget, jobs: Jobs, title: str, address: Address | None) -> None:
        super().__init__(parent, title, USUAL_SIZE)
        self._jobs, self._command = jobs, ""
        self.job: Job | None = None
        self.caution = ""  # about the key ring
        self.form, self.message, self._body = AddressForm(address), label(wrap=True), QWidget()
        self.form.setFixedWidth(FORM_DIGITS * self.fontMetrics().horizontalAdvance("0"))
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._progress = QProgressBar(textVisible=False, maximum=0)
        self._progress.setMaximumSize(140, 10)
        self.copy, self.stop = QPushButton("Cop&y the command"), QPushButton("Stop")
        self.confirm, self.cancel = QPushButton(), QPushButton("Cancel")
        self.left, self.right = QVBoxLayout(), QVBoxLayout()
        self.left.addWidget(self.form)
        layout, body, foot = QVBoxLayout(self), QHBoxLayout(self._body), QHBoxLayout()
        body.setContentsMargins(0, 0, 0, 0)
        body.addLayout(self.left)
        body.addSpacing(12)
        body.addLayout(self.right, 1)
        foot.addWidget(self.message, 1)
        foot.addWidget(self._progress)
        for button in (self.copy, self.stop, self.confirm, self.cancel):
            button.setAutoDefault(False)
            foot.addWidget(button)
        layout.addWidget(self._body, 1)
        layout.addLayout(foot)
        self.copy.clicked.connect(lambda: QGuiApplication.clipboard().setText(self._command))
        self.stop.clicked.connect(self._stop)
        self.cancel.clicked.connect(self.reject)
        action(self, "Help", lambda: show_help(self, "tasks/databases.md"), "", "F1")
        self.copy.hide()
        self._show_waiting()

    def say(self, text: str, is_error: bool = False) -> None:
        self.message.setText(text)
        restyle(self.message, "error" if is_error else "")
        self.copy.hide()

    def show_refusal(self, error: PlanError) -> None:
        first = error.problems[0]
        if first.code == "no-driver":
            words, _, self._command = first.message.partition(" with: ")
            self.say(f"{capitalised(words)} with this command, and start Wrenchplan again:\n{self._command}", True)
            self.copy.show()
        elif first.code == "bad-password":
            self.say("The database does not accept this user and password.", True)
            self.form.password.setFocus()
            self.form.password.selectAll()
        else:
            self.say(in_words(error), True)

    def ask(self, doing: str, work: Callable[[Address, Job], Any], done: Callable[[Any], object]) -> None:
        """Has the database in the form do the work, in the background."""
        try:
            login = self.form.login()
        except PlanError as error:
            self.show_refusal(error)
            return

        def run(job: Job) -> tuple[Any, str]:
            with login.tried():
                return work(login.address, job), login.keep()

        def ended() -> None:
            is_leaving, self.job = not self.cancel.isEnabled(), None
            self._show_waiting()
            self.say("Stopped." if job.cancel.is_set() else "")
            if is_leaving:
                self.reject()

        def take(found: tuple[Any, str]) -> None:
            answer, self.caution = found
            done(answer)

        self.say(f"{doing}…")
        self.job = job = self._jobs.start("", run, take, self.show_refusal, ended=ended)
        self._show_waiting()

    def _show_waiting(self) -> None:
        self._body.setEnabled(not self.job)
        self.cancel.setEnabled(True)
        self.confirm.setVisible(not self.job)
        for widget in (self._progress, self.stop):
            widget.setVisible(bool(self.job))

    def _stop(self) -> None:
        if self.job:
            self.job.cancel.set()

    def reject(self) -> None:
        """Waits for the database, so that the planner hears of a write that could no longer be stopped."""
        if self.job:
            self._stop()
            self.cancel.setEnabled(False)
        else:
            super().reject()
