import random
from itertools import combinations

import pytest
from PySide6.QtCore import QLineF, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QFontMetricsF, QImage, QPainter
from PySide6.QtWidgets import QApplication

from tests.builders import op, plan_of, spans_of
from wrenchplan import example, schedule
from wrenchplan.model.records import Goal
from wrenchplan_desktop.document.scheduler import RunChoices
from wrenchplan_desktop.gantt.lanes import MOST_LANES, in_lanes
from wrenchplan_desktop.pages.schedule.outline_table import ARROW, INDENT
from wrenchplan_desktop.widgets.lettering import lettering_of

STEPS = FIRST, LEFT_HAND, RIGHT_HAND = "A/10", "A/20", "A/30"
CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def page(planner, tmp_path):
    """A's second and third steps run side by side from hour 2."""
    work = op("A", 2, "1 F"), op("A/20", 3, "1 F", after="10"), op("A/30", 2, "1 F", after="10"), op("B", 1, "1 E")
    plan = plan_of(*work, crew={"F": 2, "E": 1}, end=12, settings={"goal": Goal.PRIORITY})
    planner.open_plan(schedule(plan, time_limit=0).plan, tmp_path / "a.wplan")
    return planner.window.schedule_page


def middle(planner, key):
    return planner.bar(key).center().toPoint()


@pytest.mark.parametrize("seed", range(30))
def test_bars_that_overlap_in_time_never_share_height(seed):
    draw = random.Random(seed)
    spans = {str(n): (start := draw.randrange(20), start + draw.randint(1, 6)) for n in range(MOST_LANES)}
    places = {key: (lane / lanes, (lane + 1) / lanes) for key, lane, lanes in in_lanes(spans)}

    def meet(one, other):
        return one[0] < other[1] and other[0] < one[1]

    assert not any(meet(spans[a], spans[b]) and meet(places[a], places[b]) for a, b in combinations(spans, 2))
    assert all(places[a] == (0, 1) for a in spans if not any(meet(spans[a], spans[b]) for b in spans if b != a))


def test_steps_are_picked_dragged_resized_and_linked_along_their_order(planner, page):
    chart, document = page.chart.viewport(), planner.document
    assert len({page.table.lines.of(key)[0] for key in STEPS}) == 1
    planner.click(chart, middle(planner, RIGHT_HAND))
    assert document.selection == (RIGHT_HAND,)
    planner.click(chart, middle(planner, LEFT_HAND), CTRL)
    assert set(document.selection) == {LEFT_HAND, RIGHT_HAND}
    planner.click_cell(page.table, page.table.lines.of(FIRST)[0], 1)
    assert set(document.selection) == set(STEPS)
    planner.click(chart, middle(planner, LEFT_HAND))
    assert document.selection == (LEFT_HAND,)

    hour = QPoint(round(page.chart.scale.x(60) - page.chart.scale.x(0)), 0)
    planner.drag(chart, middle(planner, RIGHT_HAND), middle(planner, RIGHT_HAND) + hour * 5)
    assert [spans_of(document.plan)[key] for key in STEPS] == [(0, 2), (2, 5), (7, 9)]
    end = planner.point_at(LEFT_HAND, 5)
    planner.drag(chart, end - QPoint(2, 0), end + hour)
    assert document.plan.operations[1].duration_hours == 4
    planner.drag(chart, end + hour + QPoint(8, 0), middle(planner, RIGHT_HAND))
    assert "20" in document.plan.operations[2].after


def test_the_choice_is_remembered_and_a_selection_does_not_unfold_its_order(planner, page, tmp_path):
    planner.document.select([RIGHT_HAND])
    assert len(page.table.lines) == 3
    planner.press("F4")
    assert len(page.table.lines) == 6
    assert page.table.selected_lines() == page.table.lines.of(RIGHT_HAND)
    planner.open_plan(planner.document.plan, tmp_path / "b.wplan")
    assert len(page.table.lines) == 6


def test_kept_pictures_of_lines_follow_a_drag_and_a_selection(planner, page):
    chart, pictures = page.chart.viewport(), []

    def look():
        pictures.append(chart.grab(QRect(0, page.chart.ruler_height, chart.width(), 200)).toImage())

    planner.document.select([LEFT_HAND])
    look()
    look()
    planner.document.select([RIGHT_HAND])
    look()
    planner.drag(chart, middle(planner, RIGHT_HAND), middle(planner, RIGHT_HAND) + QPoint(200, 0), look)
    assert pictures[1] != pictures[2] != pictures[3]


def test_an_order_deep_in_the_tag_tree_shows_its_whole_number(planner, page, tmp_path):
    planner.open_plan(example("week"), tmp_path / "week.wplan")
    page.group_by.setCurrentText("TAG")
    planner.settle()
    table = page.table
    deepest = max((row for row in table.lines.outline.rows if row.order and not row.task), key=lambda row: row.depth)
    room = table.columnWidth(0) - deepest.depth * INDENT - ARROW - 4
    assert table.fontMetrics().horizontalAdvance(deepest.name) <= room


def test_the_number_stays_while_the_table_scrolls(planner, page):
    table = page.table
    assert table.horizontalScrollBar().maximum() == 0
    table.choose_columns(["Due", "Start", "Finish", "TAG", "Hours"])
    planner.settle()

    def picture(left):
        return table.grab().toImage().copy(left, 0, table.columnWidth(0) - 2, 120)

    frozen, beside = picture(0), picture(table.columnWidth(0))
    table.horizontalScrollBar().setValue(150)
    assert picture(0) == frozen
    assert picture(table.columnWidth(0)) != beside


@pytest.mark.parametrize("text", ["Open", "<b>Open</b> & shut", "a\tb\nc", "مضخة 10", "泵"])
def test_a_text_looks_the_same_each_time_it_is_written(page, text):
    def picture(write):
        image = QImage(200, 40, QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.white)
        with QPainter(image) as painter:
            write(painter)
        return image

    metrics = QFontMetricsF(QApplication.font())
    foot = QPointF(5, 20 - metrics.height() / 2 + metrics.ascent())
    plain = picture(lambda painter: painter.drawText(foot, " ".join(text.split())))
    for _ in range(3):
        assert picture(lambda painter: lettering_of(painter).write(painter, 5, 20, text)) == plain


def test_scrolling_leaves_the_same_picture_as_painting_afresh(planner, tmp_path):
    planner.open_plan(schedule(example("week"), time_limit=0).plan, tmp_path / "a.wplan")
    window, page = planner.window, planner.window.schedule_page
    page.chart.zoom(4)

    def on_screen():
        QApplication.processEvents()
        return window.screen().grabWindow(window.winId()).toImage()

    across, down = page.chart.horizontalScrollBar(), page.chart.verticalScrollBar()
    for bar, value in ((across, 30), (across, across.maximum()), (down, down.maximum()), (down, 0)):
        before = on_screen()
        bar.setValue(value)
        scrolled = on_screen()
        assert scrolled != before
        window.update()
        assert on_screen() == scrolled


class Recorder(QPainter):
    def __init__(self, image):
        super().__init__(image)
        self.labels, self.lines = [], []

    def drawText(self, foot, text):
        metrics = QFontMetrics(self.font())
        ink = QRectF(foot.x() + 1, 0, metrics.horizontalAdvance(text) - 1, metrics.capHeight())
        self.labels.append(ink.translated(0, foot.y() - metrics.ascent() + (metrics.height() - ink.height()) / 2))

    def drawStaticText(self, corner, text):
        self.drawText(corner + QPointF(0, QFontMetrics(self.font()).ascent()), text.text())

    def drawLines(self, lines):
        if self.pen().widthF() in (0.9, 1.6):  # links and the chain
            self.lines += lines

    def drawPolyline(self, points):
        self.drawLines(list(map(QLineF, QPointF, points, points[1:])))


@pytest.mark.parametrize("name", ["week", "shutdown"])
def test_no_line_crosses_a_label_and_the_key_is_whole(planner, tmp_path, name):
    planner.open_plan(schedule(example(name), time_limit=0).plan, tmp_path / "a.wplan")
    page, image = planner.window.schedule_page, QImage(8, 8, QImage.Format.Format_RGB32)
    planner.window.resize(911, 450)
    planner.press("F7")
    for _ in range(2):
        planner.press("F4")
        with Recorder(image) as painter:
            page.chart.bars().paint(painter, range(len(page.table.lines)))
        assert painter.lines
        assert painter.labels
        boxes = [QRectF(line.p1(), line.p2()).normalized().adjusted(-0.1, -0.1, 0.1, 0.1) for line in painter.lines]
        assert not any(box.intersects(label) for box in boxes for label in painter.labels)
    assert {"Waits its turn", "Off shift"} <= {name for line in page.key.lines for name in line}
    assert page.load_panel.isHidden()
    planner.click(page.key.load_button)
    assert page.load_panel.isVisible()


def test_the_flow_model_is_chosen_in_the_options(planner, tmp_path):
    plan = plan_of(op("A", 2, "1 F"), op("B", 3, "1 F"), crew={"F": 1}, settings={"goal": Goal.SHORTEST})
    planner.open_plan(plan, tmp_path / "a.wplan")
    scheduler, options, refusals = planner.window.scheduler, planner.window.schedule_page.options, []
    scheduler.choose(RunChoices(2))
    options.fill()
    options.method.setCurrentIndex(1)
    options.method.activated.emit(1)
    assert options.text() == "Shortest, flow model"
    planner.press("F9")
    assert max(finish for _, finish in spans_of(planner.document.plan).values()) == 5
    options.goal.activated.emit(1)
    scheduler.failed.connect(lambda heading, problems: refusals.append(f"{heading} {problems[0].message}"))
    planner.press("Ctrl+F9")
    assert "The flow model does not suit" in refusals[0]
    assert "it needs the goal Shortest" in refusals[0]
