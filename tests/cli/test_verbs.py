import json
import subprocess
import sys
from dataclasses import replace

import openpyxl
import pytest
from pypdf import PdfReader

from tests.builders import DATA, at, op, plan_of, with_spans
from wrenchplan import example, load, save
from wrenchplan.cli import main
from wrenchplan.model.records import Order, Tag


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*words):
        code = main([*map(str, words), "--json"])
        out, err = capsys.readouterr()
        return code, json.loads(out), err

    return run


def spoiled(change):
    save(example("week"), "bad.xlsx")
    book = openpyxl.load_workbook("bad.xlsx")
    change(book)
    book.save("bad.xlsx")
    return "bad.xlsx"


def test_example_schedule_check_convert(run):
    assert set(run("example")[1]["examples"]) >= {"week", "shutdown"}
    assert run("example", "week", "-o", "week.xlsx")[0] == 0
    code, result, _ = run(
        "schedule", "week.xlsx", "-o", "out.xlsx", "--time-limit", "0.2", "--threads", "1", "--seed", "3"
    )
    assert (code, result["status"], result["scheduled"] + result["left"]) == (0, "feasible", 216)
    assert 0 < result["labour_hours"] <= result["bound"]
    assert {"makespan_hours", "search_seconds"} <= set(result)
    assert run("check", "out.xlsx")[:2] == (0, {"errors": [], "violations": [], "warnings": []})
    assert run("convert", "out.xlsx", "-o", "out.wplan")[0] == 0
    assert load("out.wplan") == load("out.xlsx")


def test_a_workable_week_is_told_in_figures(run):
    orders = [Order("A", tag="P1", stops="yes", due=at(1)), Order("B", priority=1, waiting_for="parts")]
    save(plan_of(op("A", 2), op("B", 1), orders=orders, tags=[Tag("P1")], end=9), "week.wplan")
    code, result, _ = run("schedule", "week.wplan", "-o", "out.wplan", "--time-limit", "0", "--goal", "workable")
    assert (code, result["goal"], result["waiting_hours"], result["downtime_hours"]) == (0, "Workable", 0, 2)
    assert (result["urgent_not_ready"], result["late_orders"], result["late_hours"]) == (["B"], ["A"], 1)


def test_check_exits_1_on_violations(run):
    code, result, _ = run("check", DATA / "plastics-45-published.xlsx")
    assert (code, result["errors"], len(result["violations"])) == (1, [], 26)


def test_no_valid_schedule_exits_1_and_writes_nothing(run, tmp_path):
    save(plan_of(*(op(name, 2, "1 F", fixed_start=at(1)) for name in "AB"), crew={"F": 1}), "clash.wplan")
    code, result, told = run("schedule", "clash.wplan", "-o", "out.xlsx")
    assert (code, result["status"]) == (1, "infeasible")
    assert "A/10 and B/10" in told
    assert not (tmp_path / "out.xlsx").exists()


@pytest.mark.parametrize("verb", ["schedule", "convert"])
def test_all_problems_come_at_once_with_their_cells_and_the_output_is_untouched(run, tmp_path, verb):
    def spoil(book):
        book["Operations"]["D3"] = "two hours"
        book["Operations"]["F7"] = "0030"
        book["Orders"]["C4"] = "NOWHERE"

    (tmp_path / "out.xlsx").write_text("old")
    code, result, told = run(verb, spoiled(spoil), "-o", "out.xlsx")
    assert code == 2
    assert {(error["sheet"], error["cell"]) for error in result["errors"]} >= {("Operations", "D3"), ("Orders", "C4")}
    assert "4001102/0010 → 4001102/0020 → 4001102/0030 → 4001102/0010" in told
    assert (tmp_path / "out.xlsx").read_text() == "old"


def test_a_missing_column_comes_with_the_other_errors(run):
    def spoil(book):
        book["Operations"].delete_cols(4)
        book["Orders"]["D2"] = "soonish"

    code, _, told = run("check", spoiled(spoil))
    assert code == 2
    assert "Duration (h)" in told
    assert "Orders D2" in told


@pytest.mark.parametrize(("content", "words"), [(None, "no such file"), (b"", "empty"), (b"\x89PNG\0\1", "neither")])
def test_a_file_that_is_no_plan(run, tmp_path, content, words):
    if content is not None:
        (tmp_path / "in.xlsx").write_bytes(content)
    code, _, told = run("schedule", "in.xlsx", "-o", "out.xlsx")
    assert code == 2
    assert "in.xlsx" in told
    assert words in told


@pytest.mark.parametrize(
    "flags", [("--time-limit", "-1"), ("--time-limit", "nan"), ("--threads", "0"), ("--goal", "x")]
)
def test_bad_usage_exits_2(flags):
    with pytest.raises(SystemExit, match="2"):
        main(["schedule", "in.xlsx", "-o", "out.xlsx", *flags])


@pytest.mark.slow
def test_print_needs_no_display_and_names_every_operation(tmp_path):
    command = [
        sys.executable,
        "-m",
        "wrenchplan",
        "print",
        DATA / "plastics-45-published.xlsx",
        "-o",
        tmp_path / "a.pdf",
    ]
    subprocess.run([*command, "--paper", "a4"], check=True, capture_output=True)
    pages = PdfReader(tmp_path / "a.pdf").pages
    assert len(pages) > 1
    assert (round(pages[0].mediabox.width), round(pages[0].mediabox.height)) == (842, 595)
    assert not any(page.images for page in pages)
    text = "".join(page.extract_text() for page in pages)
    orders = load(DATA / "plastics-45.xlsx").orders
    assert orders
    assert all(order.id in text for order in orders)


@pytest.mark.slow
def test_the_verbs_never_import_qt(tmp_path):
    words = ["schedule", str(DATA / "mine-20.xlsx"), "-o", str(tmp_path / "out.xlsx"), "--time-limit", "0"]
    script = f"import sys; from wrenchplan.cli import main; sys.exit(main({words}) or 'PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_explain(run):
    run("example", "week", "-o", "week.wplan")
    assert run("explain", "week.wplan")[0] == 2
    run("schedule", "week.wplan", "-o", "week.wplan", "--time-limit", "0", "--priorities", "1-3")
    assert run("explain", "week.wplan")[1]["bottlenecks"][0] == "Instrument tech"
    assert "It follows 4001101/0010" in run("explain", "week.wplan", "4001101/0020")[1]["sentences"][0]
    large = (run("explain", "week.wplan", order)[1] for order in ("4001120", "4001147", "4001119", "4001134"))
    left_out = next(one for one in large if one["leaving"])
    assert left_out["sentences"][-1].startswith("It would fit if")


def test_replan_lists_what_changed(run, tmp_path):
    plan = with_spans(plan_of(op("A", 2, "1 Fitter"), crew={"Fitter": 1}, end=4), {"A/10": (0, 2)})
    urgent = Order("U", priority=1, deadline=at(1))
    save(replace(plan, orders=(*plan.orders, urgent), operations=(*plan.operations, op("U", 1, "1 Fitter"))), "a.wplan")
    code, result, _ = run("schedule", "a.wplan", "-o", "b.wplan", "--replan")
    assert (code, result["moved"], result["dropped"], result["added"]) == (0, ["A/10"], [], ["U/10"])


def test_a_study_refuses_a_wrong_ending_of_its_plan_before_it_searches(run, tmp_path):
    run("example", "level", "-o", "in.wplan")
    code, _, err = run("study", "level", "in.wplan", "--time-limit", "0", "-o", "out.xlsx", "--save-plan", "out.doc")
    assert code == 2 and "the name must end in" in err
    assert not (tmp_path / "out.xlsx").exists()
