from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication

from wrenchplan.model.region import use_region
from wrenchplan.model.words import day_words, number
from wrenchplan.schema import cells
from wrenchplan_desktop.grid.regional import plain_text, regional_text
from wrenchplan_desktop.system_region import region_of

DAY = datetime(2027, 3, 4)


@pytest.mark.parametrize(
    ("name", "figure", "digits", "words"),
    [
        ("C", "1,234.5", "2027-03-04", "Thu 4 Mar"),
        ("en_US", "1,234.5", "03/04/2027", "Thu Mar 4"),
        ("en_GB", "1,234.5", "04/03/2027", "Thu 4 Mar"),
        ("de_DE", "1.234,5", "04.03.2027", "Thu 4 Mar"),
        ("pl_PL", "1\xa0234,5", "04.03.2027", "Thu 4 Mar"),
        ("sv_SE", "1\xa0234,5", "2027-03-04", "Thu 4 Mar"),
    ],
)
def test_dates_and_numbers_read_as_on_the_computer(name, figure, digits, words):
    use_region(region_of(QLocale(name)))
    assert (number(1234.5), regional_text(cells.MOMENT, "2027-03-04"), day_words(DAY)) == (figure, digits, words)
    assert cells.AMOUNT.read(plain_text(cells.AMOUNT, figure)) == 1234.5
    assert regional_text(cells.NAME, "10.5") == plain_text(cells.TEXT, "10.5") == "10.5"


@given(
    st.sampled_from(["en_US", "en_GB", "de_DE", "de_CH", "pt_BR", "nl_NL", "hu_HU", "ja_JP", "ar_EG"]),
    st.integers(0, 10**8),
    st.datetimes(datetime(1990, 1, 1), datetime(2100, 1, 1)),
)
def test_what_a_cell_shows_can_be_typed_back(name, thousandths, moment):
    use_region(region_of(QLocale(name)))
    for kind, value in ((cells.HOURS, thousandths / 1000), (cells.MOMENT, moment.replace(second=0, microsecond=0))):
        assert kind.read(plain_text(kind, regional_text(kind, cells.as_text(value)))) == value


@pytest.mark.parametrize(
    ("name", "kind", "typed", "meant"),
    [
        ("en_GB", cells.DAYS, "01/02/2027 - 03/02/2027", "2027-02-01 to 2027-02-03"),
        ("en_US", cells.DAYS, "01/02/2027 - 01/04/2027", "2027-01-02 to 2027-01-04"),
        ("ja_JP", cells.MOMENT, "２７/０１/１３", "2027-01-13"),
    ],
)
def test_ranges_and_short_years_are_typed_as_on_the_computer(name, kind, typed, meant):
    use_region(region_of(QLocale(name)))
    assert plain_text(kind, typed) == meant


def test_tbc_for_a_date_is_marked_and_does_not_stop_scheduling(planner):
    planner.window.files.open_example("week")
    planner.settle()
    page = planner.go_to(planner.window.backlog_page)
    planner.type_in(page.orders, 0, "Due", "TBC\n")
    marked = [one for one in planner.document.findings.at_cell.values() if "TBC" in one.message]
    assert [one.severity.name for one in marked] == ["WARNING"]
    planner.press("F9")
    planner.settle()
    assert planner.document.plan.schedule.spans
    assert planner.document.plan.orders[0].unread[0].value == "TBC"


def test_a_german_planner_types_copies_and_fills_down(planner):
    use_region(region_of(QLocale("de_DE")))
    planner.window.files.open_example("week")
    planner.settle()
    page = planner.go_to(planner.window.backlog_page)
    planner.type_in(page.orders, 0, "Due", "3.4.27\n")
    assert planner.document.plan.orders[0].due == datetime(2027, 4, 3)
    planner.type_in(page.operations, 0, "Duration (h)", "1,125\n")
    planner.press("Ctrl+D")
    planner.press("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "1,125\n"
    planner.press("Down")
    planner.press("Ctrl+V")
    hours = [page.operations.sheet.record(row).duration_hours for row in range(3)]
    assert hours == [1.125] * 3


def test_a_typed_date_with_no_year_may_have_a_time():
    assert plain_text(cells.MOMENT, "17 Mar 06:00") == f"{plain_text(cells.MOMENT, '17 Mar')} 06:00" != "17 Mar 06:00"
