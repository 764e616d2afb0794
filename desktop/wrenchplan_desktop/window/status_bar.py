"""The running job with its Stop, the last message, and the count of problems."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from wrenchplan_desktop.document.jobs import Jobs
from wrenchplan_desktop.widgets.plain_text import OneLine, restyle


class StatusBar(QStatusBar):
    def __init__(self, jobs: Jobs, stop: QAction, problems: QAction) -> None:
        super().__init__(sizeGripEnabled=False)
        self._jobs, self._stop, self._message = jobs, stop, ""
        self.text, self._is_refusal = OneLine(), False
        self.text.setContentsMargins(8, 0, 0, 0)
        self._progress = QProgressBar(textVisible=False)
        self._progress.setMaximumSize(180, 10)
        self._progress.setStyleSheet("QProgressBar { selection-background-color: palette(accent); }")
        self._stop_button = _button(stop)
        self.addPermanentWidget(self.text, 1)
        for widget in (self._progress, self._stop_button, _button(problems)):
            self.addPermanentWidget(widget)
        jobs.changed.connect(self._refresh)
        self._refresh()

    def forget_refusal(self) -> None:
        if self._is_refusal:
            self.say("")

    def say(self, message: str, is_refusal: bool = False) -> None:
        self._message, self._is_refusal = message, is_refusal
        restyle(self.text, "refusal" if is_refusal else "")
        self._refresh()

    def _refresh(self) -> None:
        job = self._jobs.shown
        self.text.setText(job.title if job and not self._is_refusal else self._message)
        self._progress.setVisible(job is not None)
        self._stop.setEnabled(any(job.stoppable for job in self._jobs.running))
        self._stop_button.setVisible(self._stop.isEnabled())
        if job:
            self._progress.setMaximum(0 if job.share is None else 1000)
            self._progress.setValue(round((job.share or 0) * 1000))


def _button(action: QAction) -> QToolButton:
    button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setDefaultAction(action)
    return button
