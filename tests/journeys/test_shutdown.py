from PySide6.QtWidgets import QLabel

from tests.analysis.test_shutdown import dated, slipped, with_found_work
from tests.builders import spans_of
from tests.journeys.layout import SIZES, layout_faults
from tests.printing.test_pages import printed
from tests.test_manual import DOCS, PAGES
from wrenchplan.editing.cells import with_settings
from wrenchplan.editing.week import as_planned
from wrenchplan_desktop.pages.schedule.run_options import RunOptions
from wrenchplan_desktop.pictures.shapes import Text


def test_a_slip_shows_before_and_after_mending(planner, tmp_path):
    window, page = planner.window, planner.window.week_page
    planner.open_plan(slipped(), tmp_path / "shutdown.wplan")
    planner.go_to(page)
    panel = page.tabs.currentWidget()
    assert (panel, page.tabs.indexOf(page.review)) == (page.shutdown, -1)

    def words():
        planner.settle()
        return " | ".join(shape.text for shape in panel.curve.picture.shapes if isinstance(shape, Text))

    assert all(part in words() for part in ("Mon 11 Jan 22:00 | 3 h late", "2 h behind the 10 h", "not mended yet"))
    assert [row[0] for row in panel.chain.results.table.rows] == ["A/20", "B/10"]
    for size in SIZES.values():
        window.resize(*size)
        for tab in range(panel.tabs.count()):
            planner.choose_tab(panel.tabs, tab)
            planner.settle()
            assert not layout_faults(window)
    assert panel.shift.currentText() == "Nights, Mon 11 Jan 18:00–06:00"
    assert {row[0] for row in panel.sheet.results.table.rows} == {"Must finish"}
    planner.press("Shift+F9")
    assert spans_of(planner.document.plan)["B/10"] == (19, 22)
    page.tabs.setCurrentWidget(panel)
    assert "3 h late" in words()
    assert "not mended yet" not in words()
    planner.press("Ctrl+P")
    assert window.reports_page.form.report.currentData() == "look-ahead"
    planner.go_to(page)
    planner.document.attempt("Set an End", lambda plan: with_settings(plan, {"End": "2027-01-15"}))
    planner.settle()
    assert (page.review.isVisible(), panel.isVisible()) == (True, False)


def test_the_reports_of_a_shutdown(qapp, tmp_path):
    plan = with_found_work(as_planned(dated(slipped(), 15)))
    report = " ".join(printed(tmp_path / "a.pdf", plan, report="shutdown"))
    assert all(part in report for part in ("Welder from A/20", "Mon 11 Jan 12:00 10 8 0 0", "Added work done"))
    day = plan.settings.start.date()
    days, nights = printed(tmp_path / "b.pdf", plan, report="look-ahead", first_day=day, last_day=day)
    assert "Days, Mon 11 Jan 06:00–18:00" in days
    assert all(part in nights for part in ("Nights, Mon 11 Jan 18:00–06:00", "F/10", "Remarks"))


def test_the_manuals_shutdown_has_the_figures_that_it_quotes(planner):
    window, page = planner.window, planner.window.week_page

    def shows(*quotes):
        planner.settle()
        labels = [one.text() for one in window.findChildren(QLabel) if one.isVisible()]
        shapes = page.shutdown.curve.picture.shapes if page.shutdown.curve.isVisible() else ()
        seen = " ".join([*labels, *(shape.text for shape in shapes if isinstance(shape, Text))])
        for quote in quotes:
            assert quote in seen
            assert quote in PAGES[DOCS / "learning" / "shutdown.md"]

    def all_as_planned(status_date):
        planner.use(planner.go_to(page).status_date)
        planner.press_in_popup("Ctrl+A")
        planner.type(f"{status_date}\n")
        planner.choose_tab(page.tabs, page.tabs.indexOf(page.progress))
        planner.use(page.progress.as_planned)

    window.files.open_example("shutdown")
    shows("18 orders with 75 operations")
    window.findChild(RunOptions).fill()
    window.findChild(RunOptions).repeatable.click()
    planner.press("F9")
    shows("170 h from start to finish", "Finished Mon 15 Mar 08:00", "Best possible", "821 labour hours")
    planner.use(planner.go_to(page).freeze)
    shows("75 operations are promised, and drawn as thin bars.")
    all_as_planned("Tue 06:00")
    rows = enumerate(page.progress.model.rows)
    draining = next(n for n, row in rows if not row.heading and row.entries[0].task.key == "5002001/0030")
    planner.click_cell(page.progress.grid, draining, page.progress.model.headings.index("Remaining (h)"))
    planner.type("2\n")
    planner.choose_tab(page.tabs, 0)
    shows("Tue 16 Mar 08:00", "24 h late", "4 h behind")
    planner.press("F9")
    planner.press("Ctrl+F9")
    shows("194 h from start to finish", "Best possible")
    plan = planner.document.plan
    under_way = [plan.schedule.spans[one.key].start for one in plan.operations if one.status == "Started"]
    assert under_way == [plan.settings.status_date] * 3
    planner.press("Ctrl+Z")
    all_as_planned("2027-03-16 14:00")
    planner.choose_tab(page.tabs, 0)
    shows("Finished", "Tue 16 Mar 08:00", "24 h late")
