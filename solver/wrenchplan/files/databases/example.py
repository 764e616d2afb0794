"""The example week as a home-made maintenance database."""

import sqlite3
from contextlib import closing
from pathlib import Path

from wrenchplan.files.databases.addresses import SQLITE_ENDINGS
from wrenchplan.files.examples import example
from wrenchplan.files.safe_write import write_safely
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import Status

_SCHEMA = """
CREATE TABLE statuses (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE trades (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE assets (id INTEGER PRIMARY KEY, tag TEXT NOT NULL, name TEXT, parent_id INTEGER REFERENCES assets);
CREATE TABLE work_orders (
    id INTEGER PRIMARY KEY, number TEXT NOT NULL UNIQUE, title TEXT, type TEXT, priority INTEGER, due_date DATETIME,
    status_id INTEGER REFERENCES statuses, asset_id INTEGER REFERENCES assets);
CREATE TABLE operations (
    id INTEGER PRIMARY KEY, work_order_id INTEGER NOT NULL REFERENCES work_orders, step TEXT NOT NULL, description TEXT,
    status_id INTEGER REFERENCES statuses, trade_id INTEGER REFERENCES trades, people INTEGER, hours REAL,
    scheduled_start DATETIME, scheduled_finish DATETIME, assigned_to TEXT);
"""


def write_example_database(path: Path) -> Plan:
    """Gives the plan that it is made from."""
    if path.suffix.lower() not in SQLITE_ENDINGS:
        raise PlanError.about_file(path, "cannot-write", f"the name must end in {' or '.join(SQLITE_ENDINGS)}")
    plan = example("week")
    statuses, trades, assets, orders = (
        {str(name): n for n, name in enumerate(names, 1)}
        for names in (Status, trade_names(plan), [one.id for one in plan.tags], [one.id for one in plan.orders])
    )
    rows: dict[str, list[tuple[object, ...]]] = {
        "statuses": [(n, name) for name, n in statuses.items()],
        "trades": [(n, name) for name, n in trades.items()],
        "assets": [(assets[one.id], one.id, one.description, assets.get(one.parent)) for one in plan.tags],
        "work_orders": [],
        "operations": [],
    }
    for order in plan.orders:
        about = order.id, order.description, order.type, order.priority, order.due and order.due.isoformat(" ")
        rows["work_orders"].append((orders[order.id], *about, statuses[order.status], assets.get(order.tag)))
    for n, one in enumerate(plan.operations, 1):
        team = next(((trades[own.resource], own.amount) for own in one.needs if own.resource in trades), (None, None))
        step = orders[one.order], one.id, one.description, statuses[one.status]
        rows["operations"].append((n, *step, *team, one.duration_hours, None, None, None))
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(_SCHEMA)
        for table, own in rows.items():
            database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(own[0]))})", own)
        database.commit()
        write_safely(path, database.serialize())
    return plan
