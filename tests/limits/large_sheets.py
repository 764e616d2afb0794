"""Slips in long work, people, windows, routines, studies and databases. Each trial has a pattern for its outcome."""

import sqlite3
from contextlib import closing, redirect_stderr, redirect_stdout
from dataclasses import replace
from datetime import datetime
from io import StringIO
from unittest.mock import patch

from tests.builders import MONDAY, at, op, plan_of, with_spans
from tests.studies.tables import answer_of
from wrenchplan import add_calls, check, load, save, schedule
from wrenchplan.cli import main
from wrenchplan.editing.calls import calls_to_offer
from wrenchplan.files.databases import catalogue
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model import records as r
from wrenchplan.model import size_limits as limits
from wrenchplan.model.source import Source
from wrenchplan.schema import study_tables as tables
from wrenchplan.studies.catalogue import STUDIES
from wrenchplan.studies.effort import Effort

FIVE_YEARS = 24 * 1820
DAILY = r.Routine("R", every=r.Interval(1, r.TimeUnit.DAY), next_due=MONDAY, duration_hours=1)


def long_work(count=30_000, capacity=None, is_scheduled=False, pin=None, **more):
    """Each operation takes 1,000 days of two shifts."""
    operations = (op(str(n), 8000, "1 Fitter", fixed_start=pin) for n in range(count))
    plan = plan_of(*operations, resources=[r.Resource("Fitter", capacity=capacity or count, calendar="Day")], **more)
    return with_spans(plan, {one.key: (8, 24 * 1397 + 17) for one in plan.operations}) if is_scheduled else plan


def scheduling(make, **options):
    return lambda _: f"{len(schedule(add_calls(make()), time_limit=0, **options).plan.schedule.spans)} scheduled"


def checking(make):
    return lambda _: "\n".join(map(str, check(make()))) or "sound"


def verb(name, *words, count=4000):
    def trial(folder):
        save(long_work(count, is_scheduled=True), folder / "plan.wplan")
        given = (str(folder / word) if "." in word else word for word in words)
        with redirect_stdout(said := StringIO()), redirect_stderr(said):
            code = main([name, str(folder / "plan.wplan"), *given])
        return f"{code}: {said.getvalue()}"

    return trial


def long_work_in_a_workbook(folder):
    save(plan := long_work(4000, is_scheduled=True), folder / "plan.xlsx")
    return f"whole: {load(folder / 'plan.xlsx').schedule == plan.schedule}"


def small(**more):
    return plan_of(op("A", 1, "1 Fitter"), crew={"Fitter": 1}, **more)


def people(count):
    return [r.Person(f"P{n}", "Fitter", calendar="Day") for n in range(count)]


def away_until(moment, count=3000):
    return small(people=people(count), absences=[r.Absence(f"P{n}", at(n), moment) for n in range(count)])


def weekly_windows(count):
    tags = [r.Tag(f"T{n}") for n in range(count)]
    return small(tags=tags, windows=[r.Window(tag.id, calendar="Day") for tag in tags], end=FIVE_YEARS)


def routines(count, end=96, steps=0, call_weeks=(), **fields):
    fields |= {"job_plan": "J", "duration_hours": None} if steps else {}
    rows = [replace(DAILY, id=f"R{n}", **fields) for n in range(count)]
    job_steps = [r.JobStep("J", str(n), duration_hours=1) for n in range(steps)]
    return small(routines=rows, job_steps=job_steps, call_weeks=call_weeks, end=end)


def pinned_far_off(count):
    far = datetime(2172, 1, 6)
    return routines(count, call_weeks=[r.CallWeek(f"R{n}", far, far, True) for n in range(count)])


def study(name, *sheets, make=small):
    return lambda _: STUDIES[name].answer(replace(make(), other_sheets=sheets), {}, Effort(0)).headline


def setting(name, value):
    return tables.STUDY_SETTINGS.sheet_with([[name, value]])


def firm(means=1, orders=1):
    return lambda _: (
        answer_of(
            "capacity",
            tables.MEANS.sheet_with((f"M{n}", 1) for n in range(means)),
            tables.KINDS.sheet_with([("K", 1)]),
            tables.OUTPUTS.sheet_with([("M0", "K", 1)]),
            tables.ORDER_BOOK.sheet_with((f"O{n}", "K", 1) for n in range(orders)),
        ).headline
    )


def many_periods(_):
    return answer_of(
        "portfolio",
        tables.AVAILABLE.sheet_with([("R", "; ".join("1" * 5000))]),
        tables.JOB_TYPES.sheet_with((f"J{n}",) for n in range(100)),
        tables.JOB_NEEDS.sheet_with((f"J{n}", "R", 1) for n in range(100)),
    ).headline


def many_nodes(_):
    return answer_of("transfer", tables.NODES.sheet_with([("N", 0)] * (limits.MOST_STUDY_ROWS + 1))).headline


def from_people():
    return replace(small(people=people(1)), resources=(r.Resource("Fitter", from_people=True),))


def database(script="", **source):
    def trial(folder):
        (path := folder / "work.db").unlink(missing_ok=True)
        with closing(sqlite3.connect(path)) as connection:
            orders = "CREATE TABLE work_orders (wo, duration); INSERT INTO work_orders VALUES ('A', 2);"
            connection.executescript(orders + (script() if script else ""))
        return f"{len(import_files([Source(f'sqlite:///{path}', **source)], ImportMapping())[0].plan.operations)} read"

    return trial


def endless(cell):
    return f"WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i AS wo, {cell} AS note FROM n"


def endless_large_cells(folder):
    with patch.object(catalogue, "MOST_BYTES", 10**8):  # the true limit is all that the cap on memory allows
        return database(query=endless("zeroblob(9000000)"))(folder)


def many_tables():
    """Straight into the schema, as each CREATE TABLE reads all that are there."""
    rows = ",".join(f"('view', 't{n}', 't{n}', 0, 'CREATE VIEW t{n} AS SELECT 1')" for n in range(limits.MOST_TABLES))
    return f"PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES {rows};"


PAUSES = r"Operations row 2 .Duration .h..: the work has [\d,]+ pauses between shifts, and the limit is 2,000,000; 0/10"
TO_LIST = r"^Routines row 2 .Next due.: from Next due .* about [\d,]+ calls, and the limit is 1,000,000; R0 gives"
TRIALS = {
    "long work": (scheduling(long_work), f"^refused: {PAUSES}"),
    "long work, the shortest": (scheduling(lambda: long_work(4000), goal="Shortest"), f"^refused: {PAUSES}"),
    "long work, with an End": (scheduling(lambda: long_work(4000, end=FIVE_YEARS)), f"^refused: {PAUSES}"),
    "long work, in a week": (scheduling(lambda: long_work(4000, end=120)), "^0 scheduled"),
    "long work, for few people": (scheduling(lambda: long_work(4000, 3, end=FIVE_YEARS)), "^3 scheduled"),
    "long work, pinned": (checking(lambda: long_work(4000, pin=at(8))), f"^{PAUSES}"),
    "long work, checked": (verb("check"), f"(?s)^2: .*{PAUSES}"),
    "long work, explained": (verb("explain"), f"(?s)^2: .*{PAUSES}"),
    "long work, printed": (verb("print", "-o", "plan.pdf"), f"(?s)^2: .*{PAUSES}"),
    "long work, replanned": (verb("schedule", "--replan", "-o", "new.wplan"), f"(?s)^2: .*{PAUSES}"),
    "long work, in a workbook": (long_work_in_a_workbook, "^whole: True"),
    "long work within the limit": (verb("explain", count=100), "(?s)^0: .*Critical: .* and 70 more"),
    "long work within the limit, replanned": (verb("schedule", "--replan", "-o", "new.wplan", count=3), " 0 dropped"),
    "too many people": (
        checking(lambda: small(people=people(50_001))),
        "^People row 50002 .* 50,001 people, and the limit",
    ),
    "absences with a mistyped year": (
        checking(lambda: away_until(datetime(2172, 1, 1))),
        "^Absences: in 262 weeks, .* 7,860,000 shifts, and the limit",
    ),
    "as many absences": (checking(lambda: away_until(at(4000))), "^sound"),
    "weekly windows for five years": (
        checking(lambda: weekly_windows(20_000)),
        "^Windows: in 261 weeks, .* 52,200,000 shifts, and the limit",
    ),
    "too many reports": (
        checking(lambda: small(pack=[r.PackReport("gantt")] * 101)),
        "^Print pack row 102 .* 101 reports to print, and the limit",
    ),
    "too many calls in a year": (checking(lambda: routines(1400)), "^Routines row 1375 .* 509,600 calls a year, and"),
    "due since 1950": (checking(lambda: routines(1000, next_due=datetime(1950, 1, 1))), TO_LIST),
    "one due since 1950": (scheduling(lambda: routines(1, next_due=datetime(1950, 1, 1))), "^[2-9] scheduled"),
    "calls pinned far off": (checking(lambda: pinned_far_off(100)), TO_LIST),
    "too wide a tolerance": (
        checking(lambda: routines(1, early_days=999_999)),
        "^Routines row 2 .Early .days..: R0 has a tolerance of 999,999 days, and the limit",
    ),
    "too long a job plan": (checking(lambda: routines(1, steps=1001)), "^Job plans row 1002 .* 1,001 steps, and the"),
    "calls times steps": (
        scheduling(lambda: routines(1000, steps=1000)),
        "^refused: Routines: with 7,000 calls .* 7,000,001 operations, and the limit is 250,000",
    ),
    "calls times steps, in the window": (
        lambda _: f"{len(calls_to_offer(routines(1000, steps=1000), []).added)} offered",
        "^0 offered",
    ),
    "too many runs": (study("risk", setting("Runs", 100_001)), "^refused: Study settings B2 .*Runs"),
    "too many levelling periods": (
        study("level", setting("Levelling period (h)", 1), make=lambda: long_work(1, is_scheduled=True)),
        "^refused: Study settings B2 .* 33,545 periods, and the limit",
    ),
    "too long periods": (
        study("medium-term", tables.STUDY_SETTINGS.sheet_with([["Periods", 100], ["Period (days)", 90]])),
        "^refused: Study settings B2 .* 9,000 days, and the limit is 1,827",
    ),
    "too large an amount": (
        study("capacity", tables.MEANS.sheet_with([("M", 1e10)])),
        "^refused: Means B2 .*too large",
    ),
    "too large a crew": (
        study("crew-size", tables.TRADES.sheet_with([("Fitter", 1, 999_999)]), make=from_people),
        "^refused: Crew size C2 .* 999,999 people, and the limit is 50,000",
    ),
    "too many means": (firm(means=501), "^refused: Means A502 .* 501 rows, and the limit"),
    "too long an order book": (firm(orders=10_001), "^refused: Order book A10002 .* 10,001 rows, and the limit"),
    "too many nodes": (many_nodes, "^refused: Nodes A250002 .* 250,001 rows, and the limit"),
    "too large a portfolio": (many_periods, "^refused: Available B2 .* 2,500,000,000 entries, and the limit"),
    "an endless query": (database(query=endless("1")), "the query passes the limit of 250,000 rows"),
    "endless large cells": (endless_large_cells, "the query passes the limit of 1,000 MB"),
    "a huge cell": (database(query=endless("zeroblob(900000000)")), "the query passes the limit of 10 MB in one cell"),
    "too many tables": (database(many_tables), "20,001 tables, and the limit"),
    "one of too many tables": (database(many_tables, tables=("work_orders",)), "^1 read"),
}
