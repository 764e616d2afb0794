"""How long the window's thread is busy at 10,000 operations: from the input to the finished repaint."""

import tempfile
import time
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median

from tests.benchmarks.common import arguments, make_plant, milliseconds, open_window, run_wrenchplan
from tests.benchmarks.naming import with_people


def report(name, times):
    print(f"{name}: {median(times):.0f} ms, worst {max(times):.0f}", flush=True)


def longest_stall(window, until):
    """The longest wait of a timer that asks to be called every 5 ms."""
    from PySide6.QtCore import QEventLoop, QTimer

    ticks, loop, timer = [time.perf_counter()], QEventLoop(), QTimer(interval=5)
    timer.timeout.connect(lambda: (ticks.append(time.perf_counter()), until() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    return 1000 * max(later - earlier for earlier, later in pairwise(ticks))


def measure(path):
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    from wrenchplan_desktop.document.scheduler import RunChoices

    window, settle = open_window(path)
    document, backlog, schedule = window.document, window.backlog_page, window.schedule_page
    window.scheduler.warm_up()
    settle()

    def timed(call, wait=True):
        took = milliseconds(lambda: (call(), QApplication.processEvents()))
        if wait:
            settle()
        return took

    def open_again():
        known = document.opening
        window.files.open(path)
        longest_stall(window, lambda: document.opening > known and len(schedule.table.lines))

    report("open a .wplan, until the chart shows", [timed(open_again) for _ in range(3)])
    for page, choice in list(window.side_bar.choices.items())[1:]:
        times = []
        for _ in range(3):
            timed(lambda: window.side_bar.go_to(window.start_page))
            times.append(timed(lambda page=page: window.side_bar.go_to(page)))
        report(f"switch to {choice.text()}", times)
    timed(lambda: window.side_bar.go_to(backlog))
    timed(lambda: backlog.of_all.setChecked(True))
    report("edit a duration", [timed(lambda n=n: backlog.operations.cells.write({(n, 3): "7"})) for n in range(8)])
    report(
        "edit again at once",
        [timed(lambda n=n: backlog.operations.cells.write({(n, 3): "5"}), False) for n in range(8)],
    )
    settle()
    report("rename an order", [timed(lambda n=n: backlog.orders.cells.write({(n, 0): f"N{n}"})) for n in range(5)])
    report("undo", [timed(document.undo_stack.undo) for _ in range(8)])
    report(
        "filter",
        [timed(lambda text=text: backlog.search.field.setText(text)) for text in ("s", "se", "seal", "seal weld", "")],
    )

    timed(lambda: window.side_bar.go_to(schedule))
    scroll_bar = schedule.table.verticalScrollBar()
    report("scroll the chart", [timed(partial(scroll_bar.setValue, 66 * n)) for n in range(30, -1, -1)])
    line = next(line for line in schedule.table.seen_lines() if schedule.table.lines.has_steps(line))
    chart, held = (
        schedule.chart.viewport(),
        next(iter(schedule.chart.bars().step_boxes(line).values())).center().toPoint(),
    )
    QTest.mousePress(chart, Qt.MouseButton.LeftButton, pos=held)
    report("drag step", [timed(lambda n=n: QTest.mouseMove(chart, held + QPoint(15 * n, 0))) for n in range(1, 30)])
    report("drop", [timed(lambda: QTest.mouseRelease(chart, Qt.MouseButton.LeftButton, pos=held + QPoint(435, 0)))])
    window.files.autosave.catch_up()
    report("longest stall in an autosave", [longest_stall(window, lambda: not window.jobs.running)])
    document.undo_stack.setIndex(0)
    settle()
    window.scheduler.choose(RunChoices(10))
    window.schedule()
    report("longest stall in a solve", [longest_stall(window, lambda: not window.jobs.running)])
    window.close_without_asking()


def measure_scrolling(path):
    """In the thread's own CPU time, which other work on the machine hardly changes."""
    from PySide6.QtWidgets import QApplication

    window, settle = open_window(path)
    schedule = window.schedule_page
    down, across = schedule.table.verticalScrollBar(), schedule.chart.horizontalScrollBar()

    def timed(call, *values):
        began = time.thread_time()
        call(*values)
        QApplication.processEvents()
        took = 1000 * (time.thread_time() - began)
        settle()
        return took

    timed(window.side_bar.go_to, schedule)
    for _ in range(2):
        rows = "one row an order" if schedule.one_row.isChecked() else "a row a step"
        report(f"turn the wheel, {rows}", [timed(down.setValue, 66 * n) for n in range(1, 40)])
        report(f"jump a page or more, {rows}", [timed(down.setValue, 1500 * n) for n in range(19, -1, -1)])
        timed(schedule.chart.zoom, 3)
        report(f"scroll through time, {rows}", [timed(across.setValue, 30 * n) for n in range(40)])
        timed(schedule.chart.fit)
        timed(schedule.one_row.trigger)
    report("open Backlog for the first time", [timed(window.side_bar.go_to, window.backlog_page)])
    window.close_without_asking()


def measure_names(path):
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest
    from PySide6.QtWidgets import QApplication

    window, settle = open_window(path)
    schedule, left = window.schedule_page, Qt.MouseButton.LeftButton
    chart = schedule.chart.viewport()
    schedule.group_by.setCurrentText("Person")
    settle()
    schedule.one_row.trigger()

    def timed(call):
        took = milliseconds(lambda: (call(), QApplication.processEvents()))
        settle()
        return took

    for name, step in (("in time", QPoint(15, 0)), ("to another person", QPoint(0, 15))):
        steps, drops = [], []
        for line in range(5):
            held = next(schedule.chart.bars().turn_boxes(line))[1].center().toPoint()
            QTest.mousePress(chart, left, pos=held)
            steps += [timed(partial(QTest.mouseMove, chart, held + step * n)) for n in range(1, 16)]
            drops.append(timed(partial(QTest.mouseRelease, chart, left, pos=held + step * 15)))
        report(f"drag step, {name}", steps)
        report(f"drop, {name}", drops)
    window.close_without_asking()


def main():
    from wrenchplan import load, save, schedule

    shared = arguments(__doc__).parse_args().shared
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plant.wplan")
        run_wrenchplan("schedule", make_plant(shared, Path(folder, "plant.xlsx")), "-o", path, "--time-limit", 0)
        measure(path)
        print("In CPU time:")
        measure_scrolling(path)
        print("With every head named:")
        save(schedule(with_people(load(path)), time_limit=0).plan, path)
        measure_names(path)


if __name__ == "__main__":
    main()
