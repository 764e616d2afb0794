"""A form's field for a day or a moment. It is typed as a cell is: Qt's own date field drops keys without a word."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from PySide6.QtCore import QDate, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent

from wrenchplan.model.problems import EditError
from wrenchplan.model.records import WEEKDAYS, Settings
from wrenchplan.model.words import date_digits
from wrenchplan.schema.cells import MOMENT, CellError
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.grid.cell_editor import CellEditor
from wrenchplan_desktop.grid.model import Choices
from wrenchplan_desktop.grid.regional import first_day_of, named_day, plain_text
from wrenchplan_desktop.widgets.plain_text import restyle, tip

_PARTS = re.compile(rf"(?is)(?:(?:{'|'.join(WEEKDAYS)})[a-z]*[.,]? *)?(?P<day>.*?)(?: +(?P<clock>\d\d?:\d\d))?")
_DAYS_BY_KEY: dict[int, int] = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1, Qt.Key.Key_PageUp: 7, Qt.Key.Key_PageDown: -7}
ROOM_FOR_THE_BUTTON = 44


class DateField(CellEditor):
    changed = Signal(timedelta)  # by how much

    def __init__(self, name: str, moment: date, with_time: bool = False, settings: Settings | None = None) -> None:
        """A weekday's name is a day of the period in `settings`, or with none, of the week that the field shows."""
        super().__init__(None, MOMENT, Choices(), first_day_of(settings) if settings else None)
        self.setAccessibleName(name)
        self._with_time, self._is_given = with_time, False
        self.moment = datetime.min  # the last that could be read
        self.set_moment(moment)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance(f"{self.text()}W") + ROOM_FOR_THE_BUTTON)
        self.editingFinished.connect(self._take_typed)
        self.textEdited.connect(lambda: self._mark(""))

    def set_moment(self, moment: date) -> None:
        clock = moment.time() if self._with_time and isinstance(moment, datetime) else time()
        before, self.moment = self.moment, datetime.combine(moment, clock)
        self._usual_day = QDate(moment.year, moment.month, moment.day)
        self.setText(self._shown())
        self._mark("")
        if self.moment != before:
            self.changed.emit(self.moment - before)

    def follow(self, moved: timedelta, start: datetime) -> None:
        """As the end of a period whose start has moved. An end that the planner has given stays, if it can."""
        if not self._is_given or self.moment < start:
            self.set_moment(self.moment + moved)

    def read(self) -> datetime:
        """What stands in the field, even while it is being typed. Raises EditError where that is no date."""
        if (text := self.text().strip()) != self._shown():
            monday = self.moment.date() - timedelta(days=self.moment.weekday())
            parts = _PARTS.fullmatch(named_day(text, self.first_day or monday) or text)
            assert parts
            try:
                moment = MOMENT.read(plain_text(MOMENT, parts["day"]))
                if parts["clock"]:
                    moment = MOMENT.read(f"{moment:%Y-%m-%d} {parts['clock']}")
                elif moment.time() == time():  # a day alone keeps the hour
                    moment = datetime.combine(moment, self.moment.time())
            except CellError:
                like = self._shown().partition(" ")[2]
                self._mark(message := f'{self.accessibleName()}: "{text}" is not a date such as {like}.')
                raise EditError(message) from None
            self._give(moment)
        return self.moment

    def _give(self, moment: datetime) -> None:
        self._is_given = True
        self.set_moment(moment)

    def _shown(self) -> str:
        clock = f" {self.moment:%H:%M}" if self._with_time else ""
        return f"{WEEKDAYS[self.moment.weekday()]} {date_digits(self.moment)}{clock}"

    def _mark(self, fault: str) -> None:
        self.setToolTip(tip(fault))
        restyle(self, "error" if fault else "")

    def _take_typed(self) -> None:
        with suppress(EditError):  # it is marked, and the form refuses it
            self.read()

    def take_day(self, day: date) -> None:
        self._take_typed()
        self._give(datetime.combine(day, self.moment.time()))

    def pick(self) -> None:
        self._take_typed()
        super().pick()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:  # so that typing replaces the date, as after Tab
            QTimer.singleShot(0, self, self.selectAll)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if days := _DAYS_BY_KEY.get(event.key()):
            self._take_typed()
            self._give(self.moment + timedelta(days=days))
        else:
            super().keyPressEvent(event)


def are_dates(document: Document, *fields: DateField) -> bool:
    """Where one is not, the document says so."""
    try:
        for field in fields:
            field.read()
    except EditError as error:
        document.refuse(str(error))
        return False
    return True
