from datetime import datetime
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QEvent, QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QApplication

from tests.editing.test_merging import NEXT_WEEK
from tests.files.lists import SAP, work_of, written
from tests.files.test_hand_kept_lists import KEPT
from tests.files.test_routine_lists import PMS
from wrenchplan import load, save
from wrenchplan.cli import main
from wrenchplan_desktop.importing.draft import Draft


def drop(planner, *paths):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    planner.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    planner.settle()
    return QApplication.activeModalWidget()


def choose(planner, box, words):
    box.setCurrentText(words)
    box.activated.emit(box.currentIndex())
    planner.settle()


def column_of(wizard, *columns):
    table = wizard.columns.table
    return [tuple(table.item(row, column).text() for column in columns) for row in range(table.rowCount())]


def finish(planner, wizard):
    for _ in range(4 - wizard.tabs.currentIndex()):
        planner.click(wizard.next)


def test_a_dropped_list_is_mapped_staffed_and_scheduled(planner, tmp_path):
    text = "Dkt;Title;Status;Hours;Mob;Due\n"
    text += "1;Pump;Ready;4;Fitter;03/04/2027\n2;Fan;Limbo;2;Fitter;\n3;Valve;Ready;4;Fitter;\n"
    wizard = drop(planner, written(tmp_path, text))
    assert column_of(wizard, 0, 2)[:3] == [("Dkt", "Doubtful"), ("Mob", "Doubtful"), ("Title", "Sure")]
    choose(planner, wizard.columns.table.cellWidget(0, 1), "Leave out")
    assert wizard.columns.preview.results.table.rows[0][0].startswith("New-")
    choose(planner, wizard.columns.table.cellWidget(2, 1), "Leave out")
    assert "order numbers" in wizard.state.text()
    choose(planner, wizard.columns.table.cellWidget(2, 1), "Order's description")
    choose(planner, wizard.columns.table.cellWidget(0, 1), "Order")
    assert column_of(wizard, 0, 2)[:2] == [("Dkt", "Your answer"), ("Mob", "Doubtful")]
    assert wizard.columns.preview.results.table.rows[0][:5] == ["1", "0010", "Pump", "4", "1 Fitter"]
    planner.click(wizard.next)
    assert wizard.values.statuses.item(0, 0).text() == "Limbo (not known)"
    choose(planner, wizard.values.statuses.cellWidget(0, 2), "Suspended")
    planner.click(wizard.next)
    assert wizard.problems.table.results.table.rows[0][:2] == ("Error", "list.csv F2 (Due)")
    planner.click(wizard.next)
    assert not wizard.next.isEnabled()
    choose(planner, wizard.problems.dates, "Day first: 03/04 is 3 April")
    wizard.set_up.counts["Fitter"].setValue(2)
    wizard.set_up.first.set_moment(datetime(2027, 1, 11))
    planner.will_choose(tmp_path / "ours.json")
    planner.click(wizard.save)
    planner.click(wizard.next)
    planner.press("F9")
    plan = planner.document.plan
    assert {key: span.start for key, span in plan.schedule.spans.items()} == dict.fromkeys(
        ("1/0010", "3/0010"), datetime(2027, 1, 11, 7)
    )
    assert (plan.orders[0].due, plan.settings.end, planner.document.is_modified) == (
        datetime(2027, 4, 3),
        datetime(2027, 1, 15),
        True,
    )
    assert '"Limbo": "Suspended"' in (tmp_path / "ours.json").read_text()
    again = drop(planner, tmp_path / "list.csv")  # the last mapping is remembered
    assert column_of(again, 0, 2)[:2] == [("Mob", "Doubtful"), ("Dkt", "Your answer")]  # but no guess
    again.reject()


def test_a_list_with_no_hours_offers_a_length_and_its_scale_can_be_turned(planner, tmp_path):
    wizard = drop(planner, written(tmp_path, "Order;Title;Severity\n1;Fix the door;1\n2;Stop the leak;3\n"))
    assert wizard.columns.no_hours.isVisible() and "none has any hours" in wizard.state.text()
    assert "gives no hours" in wizard.problems.table.results.table.rows[0][2]
    wizard.columns.hours.setValue(2.5)
    planner.settle()
    planner.click(wizard.next)
    planner.click(wizard.values.turn)
    finish(planner, wizard)
    plan = planner.document.plan
    assert [(order.priority, one.duration_hours) for order, one in zip(plan.orders, plan.operations, strict=True)] == [
        (3, 2.5),
        (1, 2.5),
    ]


def test_the_unit_of_plain_numbers_is_chosen_with_their_column(planner, tmp_path):
    wizard = drop(planner, written(tmp_path, "Order;Title;Duration (AW)\n1;Fix the door;30\n"))
    assert "must be settled" in wizard.state.text()
    choose(planner, wizard.columns.table.cellWidget(2, 1), "Duration in minutes")
    finish(planner, wizard)
    assert planner.document.plan.operations[0].duration_hours == 0.5


def test_problems_are_listed_from_the_top_of_the_list_down(planner, tmp_path):
    wizard = drop(planner, written(tmp_path, KEPT.replace(";2;High", ";TBC;High", 1)))
    places = [
        where.removeprefix("list.csv ").split(" (")[0] for _, where, _ in wizard.problems.table.results.table.rows
    ]
    assert places == ["F11", "row 3", "H4", "B6", "E6", "A6", "A7", "D10"]
    wizard.reject()


def test_next_weeks_list_merges_in_one_undo_step(planner, tmp_path):
    finish(planner, drop(planner, written(tmp_path, SAP)))
    planner.document.select(["101/0020"])
    page = planner.go_to(planner.window.backlog_page)
    planner.type_in(page.operations, 1, "Duration (h)", "5\n")
    before = planner.document.plan
    wizard = drop(planner, written(tmp_path, NEXT_WEEK, "next.csv"))
    finish(planner, wizard)
    dialog = QApplication.activeModalWidget()
    assert [dialog.sorts.item(n).text() for n in range(dialog.sorts.count())] == [
        "Changed on both sides (1)",
        "New (3)",
        "Changed (1)",
        "Closed (1)",
        "Missing (1)",
        "Other columns (1)",
    ]
    first, second = (dialog.sorts.visualItemRect(dialog.sorts.item(n)) for n in (0, 1))
    assert first.bottom() < second.top() and first.height() == dialog.sorts.sizeHintForRow(0)
    dialog.sorts.setCurrentRow(4)
    assert [dialog.model.index(0, n).data() for n in (4, 5)] == ["Open", "not there"]
    dialog.sorts.setCurrentRow(0)
    planner.click_cell(dialog.table, 0)
    planner.click(dialog.merge)
    plan = planner.document.plan
    assert (work_of(plan)["101/0020"][0], plan.resources[-1].name, plan.resources[-1].capacity) == (6, "WELD", 2)
    planner.press("Ctrl+Z")
    assert planner.document.plan is before


USUAL = "Order;Title;Trade;Hours;Status;Priority\n1;Oil;Fitter;1;Open;1\n2;Weld;Fitter;2;Limbo;2\n"


@pytest.mark.parametrize(
    ("listed", "step"),
    [
        (USUAL + "3;Paint;Fitter;1;Limbo;2\n", None),
        (USUAL.replace("Title", "Description"), "columns"),
        (USUAL + "3;Paint;Fitter;1;Adrift;2\n", "values"),
        (USUAL + "3;Paint;Fitter;-4;Open;2\n", "problems"),
        (USUAL + "3;Paint;Painter;1;Open;2\n", "set_up"),
        (USUAL, "columns"),  # nothing differs, so it may be meant to be read otherwise
        (USUAL.replace("\n1;", "\n8;").replace("\n2;", "\n9;"), "columns"),  # other work altogether
    ],
)
def test_the_next_list_asks_only_what_is_new(planner, tmp_path, listed, step):
    finish(planner, drop(planner, written(tmp_path, USUAL)))
    dialog = drop(planner, written(tmp_path, listed, "next.csv"))
    if step:
        assert dialog.tabs.currentWidget() is getattr(dialog, step)
    else:
        assert [change.name for change in dialog.model.changes][:1] == ["3"]
        planner.click(dialog.wizard)
        dialog = QApplication.activeModalWidget()
        assert dialog.tabs.currentWidget() is dialog.columns
    dialog.reject()
    assert len(planner.document.plan.orders) == 2


def test_two_dropped_lists_are_joined_and_the_dates_go_back_out(planner, tmp_path):
    orders = written(tmp_path, "Order;Description\n7;Pump\n", "orders.csv")
    finish(
        planner, drop(planner, orders, written(tmp_path, "Order;Activity;Work Center;Work\n7;10;M;2\n", "steps.csv"))
    )
    planner.press("F9")
    commands = planner.window.commands
    for command, name in (
        (commands.export_dates, "dates.csv"),
        (commands.export_project, "plan.xml"),
        (commands.template, "blank.xlsx"),
    ):
        planner.will_choose(tmp_path / name)
        command.trigger()
        planner.settle()
    assert (tmp_path / "dates.csv").read_text("utf-8-sig").splitlines()[1].endswith("09:00,M")
    assert (load(tmp_path / "plan.xml").orders[0].description, load(tmp_path / "blank.xlsx").orders) == ("Pump", ())


def test_a_hand_kept_list_gets_to_the_crews_sheets(planner, tmp_path):
    wizard = drop(planner, written(tmp_path, KEPT))
    planner.choose_tab(wizard.tabs, 3)
    row = list(wizard.set_up.counts).index("Elec")
    wizard.set_up.counts["Electrician"].setValue(3)
    choose(planner, wizard.set_up.table.cellWidget(row, 4), "Electrician")
    assert list(wizard.set_up.counts) == ["E/I", "Electrician", "Fitter"]
    assert wizard.set_up.table.cellWidget(3, 4).currentText() == "Electrician"  # so that it can be taken back
    planner.click(wizard.next)
    planner.press("F9")
    plan = planner.document.plan
    assert [(one.name, one.capacity) for one in plan.resources] == [("E/I", 1), ("Electrician", 3), ("Fitter", 2)]
    save(plan, tmp_path / "week.wplan")
    assert main(["print", str(tmp_path / "week.wplan"), "-o", str(tmp_path / "day.pdf"), "--report", "crew-day"]) == 0
    assert any("Permit" in page.extract_text() for page in PdfReader(tmp_path / "day.pdf").pages)
    for text, button in ((KEPT, "&Merge…"), (SAP, "&Import")):
        again = drop(planner, written(tmp_path, text))
        planner.choose_tab(again.tabs, 3)
        assert again.next.text() == button
        again.reject()


def test_the_preview_shows_stops_and_waits_and_a_sites_code_is_mapped(planner, tmp_path):
    text = "Order;Title;TAG;Hours;System status;System condition\n1;Pump;P1;4;REL MSPT;0\n2;Fan;K1;2;REL;S\n"
    wizard = drop(planner, written(tmp_path, text))

    def previewed(heading):
        table = wizard.columns.preview.results.table
        return [row[table.headings.index(heading)] for row in table.rows]

    assert (previewed("Order's stops"), previewed("Waiting for")) == (["yes", ""], ["material", ""])
    planner.click(wizard.next)
    assert wizard.values.stops.item(0, 0).text() == "S (system condition) (not known)"
    choose(planner, wizard.values.stops.cellWidget(0, 2), "The order's TAG")
    assert previewed("Order's stops") == ["yes", "yes"]
    finish(planner, wizard)
    assert [one.stops for one in planner.document.plan.orders] == ["yes", "yes"]


def test_routines_are_previewed_and_the_next_list_is_merged(planner, tmp_path):
    wizard = drop(planner, written(tmp_path, PMS))
    assert wizard.columns.preview.results.table.rows[0][:4] == ("PM-21", "Grease kiln rollers", "KL-1", "1 week")
    assert "3 routines" in wizard.state.text()
    finish(planner, wizard)
    assert [one.name for one in planner.document.plan.resources if one.capacity == 1] == ["ELEC", "MECH"]
    planner.click(drop(planner, written(tmp_path, PMS.replace("6,MONTHS", "4,MONTHS"))).merge)
    assert [str(one.every) for one in planner.document.plan.routines] == ["1 week", "4 months", "1 year"]


def test_preventive_early_is_offered_for_orders_that_are_due_much_later(planner, tmp_path):
    wizard = drop(planner, written(tmp_path, "Order;Title;Type;Due;Hours\n1;Oil;Preventive;2027-02-20;1"))
    wizard.tabs.setCurrentIndex(3)
    planner.settle()
    wizard.set_up.first.set_moment(datetime(2027, 2, 15))
    assert not wizard.set_up.keeps_near.isVisible()
    wizard.set_up.first.set_moment(datetime(2027, 1, 11))
    assert wizard.set_up.keeps_near.isVisible()
    wizard.set_up.early_days.setValue(10)
    finish(planner, wizard)
    assert planner.document.plan.settings.preventive_early_days == 10


def test_an_answer_that_comes_after_the_wizard_has_gone_is_dropped(planner):
    planner.open(Path(__file__).parents[1] / "data" / "sap-operations.xlsx")
    wizard = QApplication.activeModalWidget()
    draft = wizard.findChild(Draft)
    wizard.reject()
    draft.work_out()  # as a field does when it loses the focus
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    planner.settle()
    assert draft.outcome is None
