"""One page of a print. Only that page is ever drawn, and in the background, so a long print takes no more memory."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QPixmap, QResizeEvent
from PySide6.QtWidgets import QScrollArea

from wrenchplan_desktop.document.jobs import Jobs, Latest
from wrenchplan_desktop.printing.devices import page_image, sheet_points
from wrenchplan_desktop.printing.job import Pages
from wrenchplan_desktop.widgets.plain_text import label

BORDER, ZOOM_STEP, MOST_ZOOM = 12, 1.5, 12


class Preview(QScrollArea):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__(widgetResizable=True)
        self.sheet, self._work = label("", "muted", size=1.1, wrap=True), Latest(jobs)
        self._shown: tuple[Pages, int] | None = None
        self._zoom = 1.0  # against the whole page
        self.setObjectName("preview")
        self.setAccessibleName("Preview")
        self.sheet.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setWidget(self.sheet)

    def say(self, text: str) -> None:
        self._shown = None
        self.sheet.setMinimumSize(0, 0)
        self.sheet.setText(text)

    def show_page(self, pages: Pages, index: int) -> None:
        self._shown = shown = pages, index
        room, sheet, ratio = self.maximumViewportSize(), sheet_points(pages), self.devicePixelRatioF()
        fit = min((room.width() - 2 * BORDER) / sheet.width(), (room.height() - 2 * BORDER) / sheet.height())
        dots = max(0.05, fit) * self._zoom * ratio

        def take(image: QImage) -> None:
            if self._shown is shown:
                image.setDevicePixelRatio(ratio)
                self.sheet.setPixmap(QPixmap.fromImage(image))
                self.sheet.setMinimumSize(image.deviceIndependentSize().toSize() if self._zoom > 1 else QSize(0, 0))

        self._work.ask(lambda: page_image(pages, index, dots), take)

    def zoom(self, factor: float) -> None:
        self._zoom = min(max(1, self._zoom * factor), MOST_ZOOM)
        if self._shown:
            self.show_page(*self._shown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._zoom == 1:
            self.zoom(1)
