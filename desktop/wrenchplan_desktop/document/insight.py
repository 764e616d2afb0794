"""Floats and bottlenecks, worked out in the background while any view wants them."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from wrenchplan.analysis.bottlenecks import Bottleneck, bottlenecks
from wrenchplan.analysis.floats import Floats
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Latest
from wrenchplan_desktop.document.overview import Overview


class Insight(NamedTuple):
    overview: Overview
    floats: Floats
    bottlenecks: list[Bottleneck]


def insight_into(overview: Overview) -> Insight:
    floats = Floats(overview.timeline, overview.spans, overview.plan.goal)
    return Insight(overview, floats, bottlenecks(overview.timeline, overview.spans, floats, overview.plan.goal))


class Insights(QObject):
    changed = Signal()

    def __init__(self, document: Document, is_wanted: Callable[[], bool]) -> None:
        super().__init__(document)
        self._document, self._is_wanted, self._work = document, is_wanted, Latest(document.jobs)
        self._latest: Insight | None = None
        document.overview_changed.connect(self.renew)

    @property
    def current(self) -> Insight | None:
        return self._latest if self._latest and self._latest.overview is self._document.overview else None

    def renew(self) -> None:
        overview = self._document.overview
        is_preview = overview.plan is not self._document.plan
        if self._is_wanted() and not self.current and not is_preview:
            self._work.ask(lambda: insight_into(overview), self._take)
        self.changed.emit()

    def _take(self, insight: Insight) -> None:
        self._latest = insight
        self.changed.emit()
