import json
import threading
from dataclasses import replace
from datetime import datetime

import pytest
from sqlalchemy.dialects import mssql, mysql, oracle

from tests.builders import at, with_spans
from tests.databases import schemas
from tests.databases.server import run_sql
from tests.databases.test_publishing import code_of
from wrenchplan import PlanError, load, save
from wrenchplan.cli import main
from wrenchplan.editing.merging import Merge
from wrenchplan.files.databases import writing_back
from wrenchplan.files.databases.catalogue import untyped
from wrenchplan.files.databases.plant_table import Target, locking, writable_columns
from wrenchplan.files.databases.writing_back import CONFLICT, preview, write_back
from wrenchplan.files.importing import import_files
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.records import Assignment, Person
from wrenchplan.model.source import Source

STEPS = Target("operations", "planned_from", "planned_to", "team")
ORDERS = Target("work_orders", "planned_from", "planned_to")
SPANS = {"1/10": (8, 10), "1/20": (10, 11), "2/10": (11, 12)}
MOVED = {key: (start + 24, finish + 24) for key, (start, finish) in SPANS.items()}
NAME = "Zoë O'Neil"


@pytest.fixture
def read(tmp_path):
    """As a planner does it, through a saved file."""

    def read(database, *tables, ending="wplan", into=None):
        found = import_files([Source(database, tables)], ImportMapping(start=at(0)))[0]
        merge = into and Merge(into, found)
        save(merge.applied(merge.changes) if merge else found.plan, path := tmp_path / f"plan.{ending}")
        return load(path)

    return read


def filled(database, moment="timestamp", team="varchar(20)"):
    dates = f"planned_from {moment}, planned_to {moment}"
    run_sql(
        database,
        f"CREATE TABLE work_orders (order_no int PRIMARY KEY, description text, priority int, {dates})",
        "CREATE TABLE operations (order_no int, operation int, description text, trade text, hours real, "
        f"{dates}, team {team}, revision int DEFAULT 0, PRIMARY KEY (order_no, operation))",
        "INSERT INTO work_orders (order_no, description, priority) VALUES (1, 'Pump', 1), (2, 'Fan', 2)",
        "INSERT INTO operations (order_no, operation, description, trade, hours) VALUES "
        "(1, 10, 'Open', 'Fitter', 2), (1, 20, 'Close', 'Fitter', 1), (2, 10, 'Grease', 'Fitter', 1)",
    )
    return database


def scheduled(plan, spans=SPANS, name=""):
    plan = with_spans(plan, spans)
    names = tuple(Assignment(key, name, *span) for key, span in plan.schedule.spans.items() if name)
    return replace(plan, people=(Person(name, "Fitter"),) if name else (), assignments=names)


def dates_in(database):
    rows = run_sql(database, "SELECT order_no, operation, planned_from, planned_to FROM operations")
    return {
        f"{order}/{step}": tuple((datetime.fromisoformat(str(one)) - at(0)).total_seconds() / 3600 for one in span)
        for order, step, *span in rows
        if any(span)
    }


def written(plan, database, target=STEPS, *more):
    return outcome(write_back(preview(plan, database, target, *more)))


def outcome(done):
    return done.rows, [(problem.code, problem.message.split()[0]) for problem in done.left_alone]


@pytest.mark.parametrize("ending", ["wplan", "xlsx"])
def test_changes_are_shown_and_then_made(database, read, ending):
    shown = preview(scheduled(read(filled(database), ending=ending), name=NAME), database, STEPS)
    assert shown.table.rows[:3] == [
        ("1/10", "planned_from", None, at(8)),
        ("1/10", "planned_to", None, at(10)),
        ("1/10", "team", None, NAME),
    ]
    assert dates_in(database) == {}
    assert outcome(write_back(shown)) == (3, [])
    assert dates_in(database) == SPANS
    assert run_sql(database, "SELECT team FROM operations") == [(NAME,)] * 3


def test_an_order_runs_from_its_first_start_to_its_last_finish(database, read):
    assert written(scheduled(read(filled(database))), database, ORDERS) == (2, [])
    row = run_sql(database, "SELECT planned_from, planned_to FROM work_orders WHERE order_no = 1")[0]
    assert list(map(str, row)) == [str(at(8)), str(at(11))]


def test_publishing_again_is_no_conflict_even_with_a_trigger(database, read):
    filled(database)
    if database.startswith("sqlite"):
        count = "UPDATE operations SET revision = revision + 1 WHERE rowid = new.rowid"
        run_sql(database, f"CREATE TRIGGER counts AFTER UPDATE ON operations BEGIN {count}; END")
    else:
        run_sql(
            database,
            "CREATE FUNCTION f() RETURNS trigger AS 'BEGIN new.revision = old.revision + 1; RETURN new; END' "
            "LANGUAGE plpgsql",
            "CREATE TRIGGER counts BEFORE UPDATE ON operations FOR EACH ROW EXECUTE FUNCTION f()",
        )
    plan = read(database)
    for spans, rows in ((SPANS, 3), (SPANS, 0), (MOVED, 3), (SPANS, 3)):
        assert written(scheduled(plan, spans), database) == (rows, [])
        assert dates_in(database) == spans
    assert run_sql(database, "SELECT revision FROM operations") == [(3,)] * 3


@pytest.mark.parametrize("edit", ["hours = 5", "team = 'Ann'"])
@pytest.mark.parametrize("when", ["after reading", "after the preview"])
def test_a_row_that_someone_changed_is_left_alone(database, read, edit, when):
    def edited():
        run_sql(database, f"UPDATE operations SET {edit} WHERE operation = 20")

    plan = scheduled(read(filled(database)))
    if when == "after reading":
        edited()
    shown = preview(plan, database, STEPS)
    assert len(shown.changes) == (2 if when == "after reading" else 3)
    edited()
    assert outcome(write_back(shown)) == (2, [(CONFLICT, "1/20")])
    assert dates_in(database).keys() == {"1/10", "2/10"}
    assert written(plan, database) == (0, [(CONFLICT, "1/20")])


def test_dates_that_someone_has_corrected_stay_until_a_refresh(database, read):
    plan = scheduled(read(filled(database)))
    written(plan, database)
    run_sql(database, "UPDATE operations SET planned_from = '2027-01-11 09:00:00' WHERE order_no = 2")
    assert written(plan, database) == (0, [(CONFLICT, "2/10")])
    assert written(read(database, into=plan), database) == (1, [])
    assert dates_in(database) == SPANS


def test_another_planners_dates_are_left_alone(database, read, monkeypatch):
    ours, theirs = read(filled(database)), read(database)
    with monkeypatch.context() as patch:
        patch.setattr("getpass.getuser", lambda: "someone else")
        written(scheduled(theirs), database)
    assert written(scheduled(ours, MOVED), database) == (0, [(CONFLICT, key) for key in SPANS])


def test_an_edit_that_is_still_open_is_waited_for(postgresql, read):
    import psycopg

    shown, done = preview(scheduled(read(filled(postgresql))), postgresql, STEPS), []
    writer = threading.Thread(target=lambda: done.append(write_back(shown)))
    with psycopg.connect(postgresql.replace("+psycopg", "")) as other:
        other.execute("UPDATE operations SET hours = 9 WHERE order_no = 2")
        writer.start()
        while writer.is_alive() and not run_sql(postgresql, "SELECT 1 FROM pg_locks WHERE NOT granted"):
            writer.join(0.02)
    writer.join()
    assert outcome(done[0]) == (2, [(CONFLICT, "2/10")])


def test_only_our_own_values_are_taken_back(database, read):
    run_sql(filled(database), "UPDATE operations SET team = 'Ann' WHERE order_no = 2")
    plan = read(database)
    written(scheduled(plan), database)
    rest = {key: SPANS[key] for key in ("1/10", "1/20")}
    assert written(scheduled(plan, rest), database) == (1, [])
    assert dates_in(database) == rest
    assert run_sql(database, "SELECT team FROM operations WHERE order_no = 2") == [("Ann",)]


def test_work_with_no_row_is_reported(database, read):
    plan = read(filled(database))
    plan = replace(plan, operations=(*plan.operations, replace(plan.operations[2], id="30")))
    plan = scheduled(plan, {**SPANS, "2/30": (13, 14)})
    shown = preview(plan, database, STEPS)
    run_sql(database, "DELETE FROM operations WHERE operation = 20")
    assert outcome(write_back(shown)) == (2, [("no-row", "2/30"), ("row-deleted", "1/20")])
    assert written(plan, database) == (0, [("row-deleted", "1/20"), ("no-row", "2/30")])
    assert dates_in(database) == {key: SPANS[key] for key in ("1/10", "2/10")}


@pytest.mark.parametrize(
    ("moment", "is_utc", "start"),
    [("date", False, "2027-01-11"), ("text", False, "2027-01-11 08:00:00"), ("timestamp", True, "2027-01-11 07:00:00")],
)
def test_each_column_gets_its_own_form(database, read, moment, is_utc, start):
    plan, target = scheduled(read(filled(database, moment))), STEPS._replace(is_utc=is_utc)
    assert [written(plan, database, target, "Europe/Warsaw") for _ in range(2)] == [(3, []), (0, [])]
    assert str(run_sql(database, "SELECT min(planned_from) FROM operations")[0][0]) == start


def test_a_column_with_a_zone_gets_the_plants_time(postgresql, read):
    plan = scheduled(read(filled(postgresql, "timestamptz")))
    assert [written(plan, postgresql, STEPS, "America/Chicago") for _ in range(2)] == [(3, []), (0, [])]
    assert run_sql(postgresql, "SELECT min(planned_from) AT TIME ZONE 'UTC' FROM operations") == [(at(14),)]


def test_names_are_not_cut_short(postgresql, read):
    plan = scheduled(read(filled(postgresql, team="char(4)")), name=NAME)
    assert written(plan, postgresql) == (0, [("does-not-fit", key) for key in SPANS])


@pytest.mark.parametrize("odd", ['a "b"; --', "select", "50% :x ? (y)", "Początek.1"])
def test_odd_names_of_tables_and_columns(database, read, odd):
    quoted = '"' + odd.replace('"', '""') + '"'
    renaming = f"ALTER TABLE operations RENAME planned_from TO {quoted}", f"ALTER TABLE operations RENAME TO {quoted}"
    run_sql(filled(database), *renaming)
    plan = scheduled(read(database, "work_orders", odd))
    assert written(plan, database, STEPS._replace(table=odd, start=odd)) == (3, [])
    assert str(run_sql(database, f"SELECT min({quoted}) FROM {quoted}")[0][0]) == str(at(8))


@pytest.mark.parametrize(
    ("change", "vendor"),
    [
        ("ALTER TABLE operations ADD ROWSTAMP int", "Maximo"),
        ("CREATE TABLE MAXOBJECT (objectname text)", "Maximo"),
        ("ALTER TABLE operations ADD MANDT text", "SAP"),
        ("CREATE TABLE AFVV (x text)", "SAP"),
    ],
)
def test_maximos_and_saps_tables_are_refused(database, read, change, vendor):
    plan = scheduled(read(filled(database)))
    run_sql(database, change)
    with pytest.raises(PlanError, match=f"maker of {vendor} forbids"):
        preview(plan, database, STEPS)


def test_a_plan_from_maximo_cannot_be_written_back(database, read):
    plan = read(schemas.filled(database, schemas.MAXIMO))
    assert writable_columns(plan) == {}
    with pytest.raises(PlanError, match="maker of Maximo forbids"):
        preview(plan, database, Target(start="targcompdate"))


@pytest.mark.parametrize(
    ("schema", "table", "spans", "starts"),
    [
        ("PLAIN", "operations", {"WO-2/10": (8, 9), "WO-2/20": (32, 35.5)}, [at(32), at(8), None]),
        ("ONE_TABLE", "backlog", {"W5/10": (8, 10), "W5/20": (32, 35)}, [at(8), at(32)]),
    ],
)
def test_rows_are_found_by_their_own_keys(database, read, schema, table, spans, starts):
    run_sql(schemas.filled(database, getattr(schemas, schema)), f"ALTER TABLE {table} ADD slot timestamp")
    assert written(scheduled(read(database), spans), database, Target(start="slot")) == (2, [])
    found = run_sql(database, f"SELECT slot FROM {table} ORDER BY id")
    assert [str(slot) for (slot,) in found] == list(map(str, starts))


@pytest.mark.parametrize(
    ("schema", "table", "column", "hours"),
    [("ODOO", "maintenance_request", "schedule_date", 2.5), ("ATLAS", "work_order", "estimated_start_date", 1.5)],
)
def test_odoo_and_atlas_get_their_dates_in_utc(database, read, schema, table, column, hours):
    schemas.filled(database, getattr(schemas, schema))
    run_sql(database, f"ALTER TABLE {table} ADD {column} timestamp" if schema == "ATLAS" else "SELECT 1")
    plan = read(database)
    plan = scheduled(plan, {plan.operations[0].key: (8, 8 + hours)})
    assert written(plan, database, Target(start=column), "Europe/Warsaw") == (1, [])
    assert str(run_sql(database, f"SELECT {column} FROM {table} WHERE id = 1")[0][0]) == str(at(7))


def test_wrong_targets_are_explained(database, read):
    plan = scheduled(read(filled(database)))
    for change, words in (
        ({"table": "jobs"}, 'no table "jobs", but from operations and work_orders'),
        ({"table": "AFVV"}, "SAP"),
        ({"start": "begin"}, 'no column "begin", but from .*planned_from'),
        ({"start": "operation"}, "is a key"),
        ({"start": "planned_to"}, "named twice"),
        ({"start": "hours"}, "cannot take a date"),
        ({"finish": "", "names": "planned_to"}, "cannot take names"),
        ({"start": "", "finish": "", "names": ""}, "name a column"),
    ):
        with pytest.raises(PlanError, match=words):
            preview(plan, database, STEPS._replace(**change))
    with pytest.raises(PlanError, match="1/20"):
        preview(scheduled(plan, {**SPANS, "1/20": (8, 9)}), database, STEPS)
    assert code_of(preview, replace(plan, source=None), database, STEPS) == "not-read"
    assert written(plan, database, STEPS._replace(table="OPERATIONS", start="Planned_From")) == (3, [])
    run_sql(database, "ALTER TABLE operations DROP COLUMN revision")
    with pytest.raises(PlanError, match="lacks revision"):
        preview(plan, database, STEPS)


def test_a_server_that_stops_midway_changes_no_row(server, postgresql, read, monkeypatch):
    plan = read(filled(postgresql))
    written(scheduled(plan), postgresql)
    shown = preview(scheduled(plan, MOVED), postgresql, STEPS)
    monkeypatch.setattr(writing_back, "ROWS_A_STATEMENT", 1)
    try:
        code = code_of(write_back, shown, watch=lambda share: share and server.stop())
    finally:
        server.stop()
        server.start()
    assert (code, dates_in(postgresql)) == ("connection-lost", SPANS)
    assert written(scheduled(plan, MOVED), postgresql) == (3, [])


def test_without_permission_to_update(postgresql, read):
    rights = "GRANT SELECT ON operations, work_orders TO clerk", "GRANT CREATE ON SCHEMA public TO clerk"
    run_sql(filled(postgresql), "CREATE USER clerk PASSWORD 'tiger7'", *rights)
    limited = postgresql.replace("planner@", "clerk:tiger7@")
    shown = preview(scheduled(read(limited)), limited, STEPS)
    assert (code_of(write_back, shown), dates_in(postgresql)) == ("no-permission", {})
    run_sql(postgresql, "GRANT UPDATE (planned_from, planned_to) ON operations TO clerk")
    assert outcome(write_back(shown)) == (3, [])


@pytest.mark.parametrize(("kind", "lock"), [(mssql, "UPDLOCK"), (mysql, "FOR UPDATE"), (oracle, "FOR UPDATE")])
def test_other_databases_are_asked_to_lock_the_rows(kind, lock):
    statement = str(locking(untyped("Jobs", None, ["No"]), "No", ["O'Neil"]).compile(dialect=kind.dialect()))
    assert lock in statement
    assert "Neil" not in statement


def test_the_verb_shows_the_changes_and_asks(tmp_path, monkeypatch, capsys, read):
    def run(*flags):
        capsys.readouterr()
        columns = "--start-column", "planned_from", "--finish-column", "planned_to"
        code = main(["publish", "week.xlsx", "--to", "plant.db", *columns, *flags])
        return code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    database = filled("sqlite:///plant.db")
    save(scheduled(read(database)), "week.xlsx")
    code, out, _ = run("--dry-run")
    assert (code, out.count("planned_from")) == (0, 3)
    code, _, err = run()
    assert (code, "--yes" in err) == (2, True)
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("builtins.input", lambda: "")
    assert (run()[0], dates_in(database)) == (0, {})
    monkeypatch.setattr("builtins.input", lambda: run_sql(database, "DELETE FROM operations WHERE order_no = 2") or "y")
    result = json.loads(run("--json")[1])
    assert (result["written"], [one["operations"] for one in result["left_alone"]]) == (2, [["2/10"]])
    assert result["changes"][0] == ["1/10", "planned_from", None, "2027-01-11 08:00:00"]
    assert json.loads(run("--yes", "--json")[1])["unchanged"] == 2
