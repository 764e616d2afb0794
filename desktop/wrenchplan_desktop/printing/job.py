"""What there is to print, and what all pages have in common. Lengths are in units in which the font is 10 high."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from PySide6.QtCore import QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QFontMetricsF, QPageLayout, QPageSize, QPainter

from wrenchplan.model.backlog import Task
from wrenchplan.model.paper import LEAST_POINTS, PrintOptions
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.progress import Watch, unwatched
from wrenchplan.model.words import day_words
from wrenchplan.studies.answer import Answer
from wrenchplan.studies.catalogue import Study
from wrenchplan.studies.effort import Effort
from wrenchplan_desktop.document.filtering import Filter
from wrenchplan_desktop.document.overview import Overview
from wrenchplan_desktop.pictures.shapes import font_of
from wrenchplan_desktop.pictures.studies import Drawings, drawings_of
from wrenchplan_desktop.theme import PAPER
from wrenchplan_desktop.widgets.lettering import write_line
from wrenchplan_desktop.widgets.table import RIGHT

TEXT, TITLE = 10, 16
HEAD, FOOT, KEY_LINE = 32, 24, 16
MARGIN_MM = 10
LEAST_ROOM = QSizeF(560, 300)
ROOM_FOR_ONE_FOOT_LINE = 1000
NOTHING = "there is nothing to print: "


class TooTight(Exception):
    """Names, dates or figures would be cut short at this size of font."""


def nothing_to_print(cause: str) -> PlanError:
    return PlanError([Problem("nothing-to-print", Severity.ERROR, Place(), NOTHING + cause)])


class StudyResult(NamedTuple):
    study: Study
    answer: Answer
    drawings: Drawings

    @classmethod
    def of(cls, study: Study, plan: Plan) -> "StudyResult":
        answer = study.answer(plan, {}, Effort(study.seconds))
        return cls(study, answer, drawings_of(study, answer))


@dataclass(frozen=True)
class PrintJob:
    overview: Overview
    options: PrintOptions
    filter: Filter
    flagged: Collection[str] | None = None  # where the checks have been run already
    watch: Watch = unwatched
    result: StudyResult | None = None  # for a report that is named after a study

    @cached_property
    def layout(self) -> QPageLayout:
        orientation = (
            QPageLayout.Orientation.Portrait if self.options.is_portrait else QPageLayout.Orientation.Landscape
        )
        paper = QPageSize(QPageSize.PageSizeId[self.options.paper])
        return QPageLayout(paper, orientation, QMarginsF(*[MARGIN_MM] * 4), QPageLayout.Unit.Millimeter)

    @property
    def points_a_unit(self) -> float:
        return self.options.points / TEXT

    @cached_property
    def size(self) -> QSizeF:
        size = self.layout.paintRect(QPageLayout.Unit.Point).size() / self.points_a_unit
        self.insist(size.width() >= LEAST_ROOM.width() and size.height() >= LEAST_ROOM.height())
        return size

    def insist(self, fits: bool) -> None:
        if not fits and self.options.points > LEAST_POINTS:
            raise TooTight

    @cached_property
    def period(self) -> tuple[int, int]:
        overview, first, last = self.overview, self.options.first_day, self.options.last_day
        if first and last and last < first:
            raise nothing_to_print(f"the range ends on {last}, before it begins on {first}")
        start = overview.clock.minute(datetime.combine(first, time())) if first else overview.first_minute
        end = (
            overview.clock.minute(datetime.combine(last, time()) + timedelta(days=1)) if last else overview.last_minute
        )
        return max(start, overview.first_minute), min(end, overview.last_minute)

    @cached_property
    def filtered(self) -> list[Task]:
        tasks, rows = self.overview.backlog.tasks.values(), set(self.filter.rows(self.overview.plan)[1])
        if not (kept := [task for task in tasks if task.row in rows]):
            raise nothing_to_print("no operation passes the filter" if tasks else "the plan has no operations")
        return kept

    @cached_property
    def scheduled(self) -> list[Task]:
        """Within the range and the filter."""
        spans, (first, last), options = self.overview.spans, self.period, self.options
        if not spans:
            raise nothing_to_print("nothing is scheduled")
        kept = [task for task in self.filtered if task.key in spans]
        if options.first_day or options.last_day:
            end = last + 1 if last == self.overview.last_minute else last
            kept = [task for task in kept if is_within(spans[task.key], first, end)]
        if not kept:
            passing = " that passes the filter" if self.filter.is_on else ""
            since = f" from {options.first_day}" if options.first_day else ""
            until = f" up to {options.last_day}" if options.last_day else ""
            raise nothing_to_print(f"no work{passing} is scheduled{since}{until}")
        return kept


def is_within(span: tuple[int, int], first: float, last: float) -> bool:
    return span[0] < last and (span[1] > first or span[0] >= first)


class Bookmark(NamedTuple):
    title: str
    page: int


class Pages:
    """Each page is painted from its top left margin, and only when it is asked for."""

    def __init__(self, job: PrintJob, title: str, has_key: bool = False) -> None:
        self.job, self.title, self.size = job, title, job.size
        self._key_line = KEY_LINE if has_key and self.size.width() < ROOM_FOR_ONE_FOOT_LINE else 0
        self.body = QRectF(0, HEAD, self.size.width(), self.size.height() - HEAD - FOOT - self._key_line)
        self.plain, self.bold, self._printed = font_of(TEXT), font_of(TEXT, True), datetime.now()
        self.left_out: dict[str, str] = {}  # the reports of a pack that have no pages, and why

    def __len__(self) -> int:
        raise NotImplementedError

    def paint(self, painter: QPainter, index: int) -> None:
        raise NotImplementedError

    def job_of(self, index: int) -> PrintJob:
        """It has the paper and the font's size for that page."""
        return self.job

    def bookmarks(self) -> Iterable[Bookmark]:
        return ()

    def period_words(self) -> str:
        clock, (first, last) = self.job.overview.clock, self.job.period
        return "" if self.job.result else f"{clock.words(first)} to {clock.closing_words(last)}"

    def paint_margins(
        self, painter: QPainter, index: int, title: str, key: Callable[[QRectF], object] | None = None
    ) -> None:
        overview, width, period, now = self.job.overview, self.size.width(), self.period_words(), self._printed
        scenario = overview.plan.scenario if overview.plan.scenarios else ""
        about = "  ·  ".join(
            filter(None, (overview.plan.settings.name, scenario, period, "filtered" if self.job.filter.is_on else ""))
        )
        printed = f"Printed {day_words(now)} {now:%Y %H:%M}  ·  Page {index + 1} of {len(self)}"
        foot, metrics = QRectF(0, self.size.height() - FOOT + 6, width, FOOT - 6), QFontMetricsF(self.plain)
        room = min(width * 0.75, QFontMetricsF(font_of(TITLE, True)).horizontalAdvance(title) + 4)
        painter.setPen(QColor(PAPER.text))
        painter.setFont(font_of(TITLE, True))
        write_line(painter, QRectF(0, 0, room, HEAD - 6), title)
        painter.setFont(self.plain)
        write_line(painter, QRectF(room + 10, 0, width - room - 10, HEAD - 6), about, RIGHT)
        write_line(painter, foot, printed, RIGHT)
        if key:
            beside = foot.adjusted(0, 0, -metrics.horizontalAdvance(printed) - 12, 0)
            key(foot.translated(0, -KEY_LINE) if self._key_line else beside)
