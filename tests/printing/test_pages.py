"""Reads the PDFs back."""

import math
import re
from dataclasses import replace
from datetime import date
from functools import cache

import pypdfium2
import pytest
from pypdf import PdfReader
from pypdfium2 import raw

from tests.builders import at, op, plan_of, with_spans
from wrenchplan import PlanError, example, schedule
from wrenchplan.editing.cells import with_cells
from wrenchplan.editing.week import frozen
from wrenchplan.model.paper import FIT_TO_WIDTH, PAPER_SIZES, REPORTS, PrintOptions
from wrenchplan.model.progress import Stopped, unwatched
from wrenchplan.model.records import Interval, Need, Order, Routine, Tag, TimeUnit, Window
from wrenchplan.schema.tables import OPERATIONS
from wrenchplan_desktop.printing.headless import print_to_file

pytestmark = pytest.mark.usefixtures("qapp")
LETTERS = ("Łożysko żużlowe", "Inspeção da válvula", "Încălzitor și țeavă")


@cache
def week():
    plan = example("people")
    texts = [*LETTERS, "A long story of a pump " * 30, "W" * 200, "<b>bold</b> & =1+1"]
    orders = [replace(order, description=text, stops="yes") for order, text in zip(plan.orders, texts, strict=False)]
    plan = replace(plan, orders=(*orders, *plan.orders[len(orders) :]), other_sheets=example("assign").other_sheets)
    result = schedule(plan, time_limit=0)
    assert result.scheduled > 20
    first = at(0).replace(hour=0)
    routines = [Routine(one.id, one.description, one.tag, Interval(5, TimeUnit.WEEK), first) for one in plan.orders]
    work = {"duration_hours": 9, "needs": (Need(2, "Mechanic"),)}
    return replace(frozen(result.plan), routines=tuple(replace(one, **work) for one in routines))


def printed(path, plan=None, words="", **options):
    """Each page's text, once every letter has been found large enough and within the margins."""
    print_to_file(plan or week(), PrintOptions(**options), words, path, unwatched)
    texts = []
    for n, page in enumerate(pypdfium2.PdfDocument(path.read_bytes())):
        (width, height), letters = page.get_size(), page.get_textpage()
        for one in page.get_objects([raw.FPDF_PAGEOBJ_TEXT]):
            left, bottom, right, top = one.get_bounds()
            assert 20 < left <= right < width - 20
            assert 20 < bottom <= top < height - 20
            assert one.get_font_size() * math.hypot(one.get_matrix().c, one.get_matrix().d) > 5.99
        text = letters.get_text_range()
        if "Page" not in text:  # pdfium can take columns of short words for vertical writing
            text = PdfReader(path).pages[n].extract_text()
        texts.append(" ".join(text.split()))
    assert texts
    assert all(f"Page {n} of {len(texts)}" in text for n, text in enumerate(texts, 1))
    return texts


@pytest.mark.parametrize("points", [6, 12])
@pytest.mark.parametrize("report", REPORTS)
def test_every_report_is_legible_and_on_its_page(tmp_path, report, points):
    assert printed(tmp_path / "a.pdf", report=report, paper="A4", points=points, is_portrait=points == 12)


@pytest.mark.parametrize("report", ["crew-week", "crew-day", "person-day"])
def test_every_operation_is_on_the_lists(tmp_path, report):
    text = " ".join(printed(tmp_path / "a.pdf", report=report))
    unmanned = {one.key for one in week().operations if not one.needs and report == "person-day"}
    assert set(re.findall(r"\d{7}/\d{4}", text)) == week().schedule.spans.keys() - unmanned
    assert all(words in text for words in (*LETTERS, "<b>bold</b> & =1+1"))


@pytest.mark.parametrize("options", [{"paper": paper} for paper in PAPER_SIZES] + [{"days_across": 2}, {"points": 16}])
@pytest.mark.parametrize("grouping", ["Order", "Trade"])
def test_every_operation_is_on_the_gantt_chart(tmp_path, grouping, options):
    pages, found, order = printed(tmp_path / "a.pdf", grouping=grouping, **options), set(), ""
    for page in pages:
        assert all(words in page for words in ("Work Description", "Priority 1", "Promised", "Printed"))
        for number in re.findall(r"\b(?:4001\d{3}|0\d{3})\b", page):
            order, own = (number, "") if len(number) == 7 else (order, number)
            found.add(f"{order}/{own}")
    singles = {key for key in week().schedule.spans if sum(o.order == key[:7] for o in week().operations) == 1}
    assert {key[:8] if key in singles and grouping == "Order" else key for key in week().schedule.spans} <= found


@pytest.mark.parametrize("report", ["gantt", "person-day"])
def test_a_font_that_is_too_large_gives_way_to_times_and_names(tmp_path, report):
    text = " ".join(printed(tmp_path / "a.pdf", report=report, paper="A4", is_portrait=True, points=24))
    assert "CT-401" in text
    assert not re.search(r"(\d\d|:\d|-\d|Mon|Jan) ?…", text)


def test_the_stops_report_has_each_stop_and_what_production_keeps_out(tmp_path):
    orders = [Order("A", "Seal", "P1", stops="yes"), Order("B", "Belt", "P1", stops="yes"), Order("C", "Paint")]
    plan = plan_of(op("A", 2), op("B", 10), op("C", 1), orders=orders, tags=[Tag("P1", description="Pump")], end=99)
    plan = schedule(replace(plan, windows=(Window("P1", at(0), at(8)),)), time_limit=0).plan
    (page,) = printed(tmp_path / "a.pdf", plan, report="stops")
    assert "P1 Pump Mon 00:00–02:00 2 A Seal 3 throughout Mon 00:00–08:00" in page
    assert "P1 is released for 8 h on Mon 11 Jan, and this job needs 10 h" in page
    assert "Paint" not in page
    assert "Seal" not in printed(tmp_path / "a.pdf", plan, "Belt", report="stops")[0]
    with pytest.raises(PlanError, match="no such work stops a TAG"):
        printed(tmp_path / "a.pdf", plan, "Paint", report="stops")


@pytest.mark.parametrize("report", ["gantt", "review"])
def test_paper_says_what_a_planner_must_know_first(tmp_path, report):
    plan = plan_of(op("A", 2), op("B", 1), orders=[Order("A", due=at(1)), Order("B", priority=1)], end=9)
    first, *_ = printed(tmp_path / "a.pdf", with_spans(plan, {"A/10": (0, 2)}), report=report)
    assert "1 urgent order does not fit; 1 is late" in first


def test_a_plan_with_a_mistyped_trade_still_prints(tmp_path):
    assert printed(tmp_path / "a.pdf", with_cells(week(), OPERATIONS, {0: {"Needs": "2 Mechnic"}}))


def test_work_that_needs_nobody_has_no_chart_by_person(tmp_path):
    with pytest.raises(PlanError, match="group it by Order"):
        printed(tmp_path / "a.pdf", schedule(plan_of(op("A", 2)), time_limit=0).plan, grouping="Person")


def test_range_filter_columns_and_a_page_for_each_trade(tmp_path):
    path, tuesday = tmp_path / "a.pdf", date(2027, 1, 12)
    text = " ".join(printed(path, report="crew-week", first_day=tuesday, last_day=tuesday))
    spans = week().schedule.spans
    assert set(re.findall(r"\d{7}/\d{4}", text)) == {k for k, s in spans.items() if s.start.day <= 12 <= s.finish.day}
    (page,) = printed(path, words="żużlowe", columns=("TAG",), days_across=FIT_TO_WIDTH)
    assert (set(re.findall(r"4001\d{3}", page)), "Description" in page) == ({"4001101"}, False)
    plan = with_cells(week(), OPERATIONS, {1: {"Needs": ""}})
    titles = {page.split()[0] for page in printed(path, plan, grouping="Trade", page_for_each_group=True)}
    assert titles == {"Mechanic", "Electrician", "Instrument", "Welder", "Scaffolder", "Mobile", "No"}  # No trade


@pytest.mark.parametrize(("ending", "mark"), [(".png", b"\x89PNG"), (".svg", b"Page 1 of")])
def test_each_page_is_a_picture_of_its_own(tmp_path, ending, mark):
    pages, files, _ = print_to_file(week(), PrintOptions(), "", tmp_path / f"a{ending}", unwatched)
    assert (pages > 1, sorted(tmp_path.iterdir())) == (True, files)
    assert (len(files), mark in files[0].read_bytes()) == (pages, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"first_day": date(2027, 3, 1)}, "no work is scheduled from 2027-03-01"),
        ({"first_day": date(2027, 1, 13), "last_day": date(2027, 1, 12)}, "before it begins"),
        ({"report": "load", "last_day": date(2026, 1, 1)}, "no work is scheduled up to 2026-01-01"),
        ({"words": "zebra"}, "no operation passes the filter"),
    ],
)
def test_nothing_to_print_is_said(tmp_path, options, words):
    with pytest.raises(PlanError, match=words):
        printed(tmp_path / "a.pdf", **options)
    assert not list(tmp_path.iterdir())


def test_a_stopped_print_leaves_the_old_file(tmp_path):
    def stop_halfway(share):
        if share > 0.3:
            raise Stopped

    (tmp_path / "a.pdf").write_bytes(b"old")
    with pytest.raises(Stopped):
        print_to_file(week(), PrintOptions(), "", tmp_path / "a.pdf", stop_halfway)
    assert [one.read_bytes() for one in tmp_path.iterdir()] == [b"old"]


def test_the_network_has_the_editors_boxes_with_the_scheduled_dates(tmp_path):
    plan = with_spans(plan_of(op("A", 2)), {"A/10": (5, 7)})
    (page,) = printed(tmp_path / "a.pdf", plan, report="network")
    assert "10 no float 2 h Start Mon 11 Jan 05:00 Finish Mon 11 Jan 07:00" in page
    assert "without passing the plan's finish (Mon 11 Jan 07:00)" in page
