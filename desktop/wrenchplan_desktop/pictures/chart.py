"""Charts with axes, which matplotlib draws. Make them in a background job: the first one imports it."""

import ctypes
import math
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF

from wrenchplan.model.clock import DAY, HOUR, Clock
from wrenchplan.model.words import day_words, number
from wrenchplan_desktop.document.warming import imports_giving_way
from wrenchplan_desktop.pictures.shapes import MARGIN, TEXT, Box, Picture, Shape, Text, shortened, widest
from wrenchplan_desktop.theme import LIGHT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

WIDTH, BESIDE_AXES = 600, 76  # of a whole picture, and of a scale with its title
ROW, ROWS_A_BLOCK = 20, 20
LEAST_PANEL = 290
AS_PYTHON_SEARCHES = 0x1100  # LOAD_LIBRARY_SEARCH_DEFAULT_DIRS | LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR
Extent = tuple[float, float, float, float]  # left, right, bottom and top, in the axes' values


class Scale(NamedTuple):
    """An axis. Without labels it has round figures; of the labels, it has as many as there is room for."""

    title: str
    low: float
    high: float
    labels: Mapping[float, str] | None = None
    is_whole: bool = False  # it counts things

    @classmethod
    def of_periods(cls, title: str, names: Sequence[str]) -> "Scale":
        return cls(title, 0, len(names), {n + 0.5: name for n, name in enumerate(names)})

    @classmethod
    def of_rows(cls, count: int) -> "Scale":
        """From the top down, for `Chart.name_rows`."""
        return cls("", count, 0, {})

    @classmethod
    def of_minutes(cls, title: str, clock: Clock, low: float, high: float, most: int) -> "Scale":
        """From a round moment at or before `low` to one at or after `high`, in about `most` steps."""
        least, midnight = (high - low) / most, clock.first_midnight
        step = next((n * HOUR for n in (1, 2, 3, 6, 12) if n * HOUR >= least), DAY * math.ceil(least / DAY))
        first, labels = math.floor((low - midnight) / step), dict[float, str]()
        for n in range(first, max(first + 1, math.ceil((high - midnight) / step)) + 1):
            moment = clock.moment(minute := midnight + n * step)
            day = day_words(moment).partition(" ")[2]
            labels[minute] = f"{day} {moment:%H:%M}" if step < DAY else day
        return cls(title, min(labels), max(labels), labels)


class Series(NamedTuple):
    """An entry of a legend."""

    name: str
    shade: str
    mark: str = "bar"  # or one of matplotlib's formats: "-", "--", "o"


def colour(shade: str) -> str:
    return LIGHT.named(shade) if shade else "none"


@cache
def _renderer() -> Any:
    _load_font_library()
    with imports_giving_way():
        return import_module(f"{__package__}.renderer")


def _load_font_library() -> None:
    """While Windows loads matplotlib's ft2font, it holds its loader lock, and the library asks for Python's lock.

    A thread that has Python's and needs the loader's would then wait for ever. So Python's is kept throughout.
    """
    if sys.platform == "win32" and (spec := find_spec("matplotlib")) and spec.origin:
        for library in Path(spec.origin).parent.glob("ft2font*.pyd"):
            ctypes.PyDLL("kernel32").LoadLibraryExW(str(library), None, AS_PYTHON_SEARCHES)


class Chart:
    def __init__(self, axes: "Axes", across: Scale, up: Scale) -> None:
        self.axes, self.picture, self.on_top = axes, Picture(), list[Shape]()
        self._height = axes.bbox.height
        for axis, scale, length in ((axes.xaxis, across, axes.bbox.width), (axes.yaxis, up, self._height)):
            low, high = scale.low, scale.high if scale.high != scale.low else scale.low + 1
            is_across = axis is axes.xaxis
            if scale.labels is None:
                locator: Any = axis.get_major_locator()
                steps = max(2, min(8, int(length // (70 if is_across else 26))))
                locator.set_params(nbins=steps, steps=[1, 2, 5, 10], integer=scale.is_whole)
                if not is_across:  # it ends on a grid line
                    low, *_, high = locator.tick_values(low, high)
                axis.set_major_formatter(lambda value, _: number(value))
            else:
                room = widest(list(scale.labels.values())) + 8 if is_across else 18
                ticks = _apart(scale.labels, room * abs(high - low) / length)
                axis.set_ticks(ticks, [scale.labels[tick] for tick in ticks])
            (axes.set_xlim if is_across else axes.set_ylim)(low, high)
            axis.set_label_text(scale.title)
        axes.grid(axis="x" if up.labels == {} else "y")

    def point(self, x: float, y: float) -> QPointF:
        """Where these values lie in the picture."""
        across, up = self.axes.transData.transform((x, y))
        return QPointF(across, self._height - up)

    def area(self, extent: Extent) -> QRectF:
        return QRectF(self.point(*extent[::2]), self.point(*extent[1::2])).normalized()

    def add_bars(self, extents: Iterable[Extent], fill: str, edge: str = "") -> None:
        """As one collection, which is many times faster than `Axes.bar`."""
        from matplotlib.collections import PolyCollection

        corners = [[(a, c), (b, c), (b, d), (a, d)] for a, b, c, d in extents if a != b and c != d]
        bars = PolyCollection(corners, facecolors=colour(fill), edgecolors=colour(edge), linewidths=0.6)
        self.axes.add_collection(bars, autolim=False)

    def add_stacks(self, layers: Mapping[str, Sequence[float]], line: Sequence[float], tips: Iterable[Any]) -> None:
        """For each period a bar of these shades from the bottom up, a step of the line, and a tooltip."""
        tops = [0.0] * len(line)
        for shade, sizes in layers.items():
            bottoms, tops = tops, [top + max(0, size) for top, size in zip(tops, sizes, strict=True)]
            self.add_bars(((n + 0.1, n + 0.9, bottoms[n], top) for n, top in enumerate(tops)), shade)
        self.axes.stairs(line, baseline=None, color=colour("text"), linewidth=1.6, zorder=3)
        for n, tip in enumerate(tips):
            self.add_tip(self.area((n, n + 1, *self.axes.get_ylim())), tip)

    def add_tip(self, area: QRectF, tip: tuple[str, ...], target: Hashable = None) -> None:
        self.on_top.append(Box(area, "", "", target=target, tip=tip))

    def name_rows(self, names: Sequence[str], room: float) -> None:
        """As texts of our own, which shorten themselves and cost a fraction of a tick."""
        for n, name in enumerate(names):
            self.on_top.append(Text(QRectF(-room, self.point(0, n + 0.5).y() - 9, room - 8, 18), name))


def _apart(values: Iterable[float], distance: float) -> list[float]:
    kept: list[float] = []
    for value in values:
        if not kept or value - kept[-1] >= distance:
            kept.append(value)
    return kept


@contextmanager
def drawing(width: float, height: float, across: Scale, up: Scale, title: str = "") -> Iterator[Chart]:
    """Afterwards the chart's `picture` is ready. The size is that of the area within the axes."""
    picture = Picture()
    with _renderer().figure_in(picture, width, height) as figure:
        chart = Chart(figure.add_axes((0, 0, 1, 1)), across, up)
        chart.axes.set_title(shortened(title, width, TEXT, bold=True))
        yield chart
    picture.add(*chart.on_top)
    chart.picture = picture


def legend(entries: Sequence[Series], width: float = WIDTH) -> Picture:
    picture, names = Picture(), [shortened(entry.name, width / 2 - 44) for entry in entries]
    with _renderer().figure_in(picture, width, 1) as figure:
        from matplotlib.lines import Line2D
        from matplotlib.patches import Patch

        def sample(entry: Series) -> Patch | Line2D:
            if entry.mark == "bar":
                return Patch(facecolor=colour(entry.shade), edgecolor=colour("link"), linewidth=0.4)
            look: dict[str, Any] = {"linestyle": "", "marker": "o"} if entry.mark == "o" else {"linestyle": entry.mark}
            return Line2D([], [], color=colour(entry.shade), linewidth=2, markersize=8, **look)

        columns = max(1, int(width // (widest(names) + 50)))
        key = figure.legend(list(map(sample, entries)), ["-"] * len(names), loc="upper left", ncols=columns)
        for text, name in zip(key.get_texts(), names, strict=True):
            text.set_text(name)  # only now, as some versions drop a label that begins with an underscore
    return picture


def panel_width(columns: int, width: float) -> float:
    return width // columns - BESIDE_AXES


def columns_for(count: int, width: float, least: float = LEAST_PANEL) -> int:
    """How many of so many charts stand side by side, with the last row as full as can be."""
    rows = math.ceil(count / max(1, width // max(least, LEAST_PANEL)))
    return math.ceil(count / rows) if count else 1


def panels(
    title: str, key: Sequence[Series], charts: Sequence[Picture], columns: int = 1, width: float = WIDTH
) -> Picture:
    """Below a legend, with their axes in line."""
    whole = Picture(title)
    if key:
        whole.place(legend(key, width), QPointF())
    left = min((chart.bounds.left() for chart in charts), default=0) + MARGIN
    step = max((chart.bounds.right() for chart in charts), default=0) - left
    for first in range(0, len(charts), columns):
        row = charts[first : first + columns]
        if first:
            whole.breaks.append(whole.bounds.bottom() - MARGIN / 2)
        top = round(whole.bounds.bottom() - min(chart.bounds.top() for chart in row) - MARGIN)
        for n, chart in enumerate(row):
            whole.place(chart, QPointF(round(n * step - left), top))
    return whole


def bars_by_period(periods: Scale, rows: Sequence[tuple[str, int, int, str, str]], width: float) -> list[Picture]:
    """A row has its name, its first and last period from 0, its shade and its tip. Each block of them has an axis."""
    room, blocks = min(widest([row[0] for row in rows]) + 10, width * 0.48), []
    step = max((width - room - 24) / periods.high, 6)

    @cache  # thousands of rows take seconds unless the blocks share their axes
    def frame(count: int) -> Picture:
        with drawing(step * periods.high, ROW * count, periods, Scale.of_rows(count)) as chart:
            chart.axes.xaxis.tick_top()
            chart.axes.xaxis.set_label_position("top")
            chart.axes.spines["top"].set_visible(True)
            chart.axes.grid(False)
            chart.axes.vlines(range(int(periods.high) + 1), 0, count, colour("faint_line"), linewidth=1, zorder=0)
        return chart.picture

    for first in range(0, len(rows), ROWS_A_BLOCK):
        own, block = rows[first : first + ROWS_A_BLOCK], Picture()
        block.add(*frame(len(own)).shapes)
        for n, (name, begin, end, shade, tip) in enumerate(own):
            bar = QRectF(begin * step + 1, n * ROW + 3, (end + 1 - begin) * step - 2, ROW - 6)
            block.add(Text(QRectF(-room, n * ROW, room - 8, ROW), name))
            block.add(Box(bar, shade, "", radius=2, tip=(name, tip)))
        blocks.append(block)
    return blocks
