"""Answers a study in the background whenever its tables or choices change."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, Signal, SignalInstance

from wrenchplan.model.progress import Stopped
from wrenchplan.studies.answer import Answer
from wrenchplan.studies.catalogue import Study
from wrenchplan.studies.effort import Effort
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job


class Runner(QObject):
    """One job at a time. One that is outdated is stopped, and its answer dropped."""

    answered = Signal(object)
    stopped = Signal(object)  # before there was any answer
    refused = Signal(object)  # the problems

    def __init__(self, document: Document, study: Study) -> None:
        super().__init__(document)
        self._document, self._study = document, study
        self._job: Job | None = None
        self._wanted: Mapping[str, str] | None = None
        self._is_outdated = False

    def ask(self, choices: Mapping[str, str] | None) -> None:
        """With None, nothing more is wanted."""
        self._wanted = choices
        if self._job:
            self._is_outdated = True
            self._job.cancel.set()
        elif choices is not None:
            self._start(choices)

    def _start(self, choices: Mapping[str, str]) -> None:
        plan, study = self._document.plan, self._study

        def work(job: Job) -> Answer | None:
            effort = Effort(study.seconds, job.cancel, lambda share: job.report(study.question, share))
            try:
                return study.answer(plan, choices, effort)
            except Stopped:
                return None

        def end(signal: SignalInstance, result: object) -> None:
            if self._is_outdated:
                self.ask(self._wanted)
            else:
                signal.emit(result)

        self._is_outdated = False
        self._job = self._document.jobs.start(
            study.question if study.is_of_the_plan else "",
            work,
            lambda answer: end(self.answered if answer else self.stopped, answer),
            lambda error: end(self.refused, error.problems),
            stoppable=True,
            ended=lambda: setattr(self, "_job", None),
        )
