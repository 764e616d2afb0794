"""The sequence study inside a plan: its tables, and its order as links."""

from collections.abc import Mapping, Sequence
from itertools import product

from wrenchplan.editing import EditError
from wrenchplan.editing.records import with_custom_columns_listed, with_records
from wrenchplan.editing.study_jobs import Jobs, jobs_named
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.graph import cycles
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.records import Cell, Link, LinkType
from wrenchplan.schema.cells import CellError, folded, is_empty
from wrenchplan.schema.matrix import Matrix, sheets_of, with_sheets
from wrenchplan.schema.study_tables import FIRST, LATER, PREFERENCE, sign_of
from wrenchplan.schema.tables import LINKS
from wrenchplan.studies.sequence.tables import DEPOT

MADE_BY = ("Made by", "Sequence study")  # a custom field of Links, by which the next order replaces this one
LONGEST_SHEET_NAME = 31


def with_preferences(matrix: Matrix, cells: Mapping[tuple[int, int], Cell]) -> OtherSheet:
    """Each cell's mirror follows, unless it is given too."""
    written: dict[tuple[int, int], Cell] = {}
    for (row, column), cell in cells.items():
        mirror_row, mirror_column = matrix.row_of_column[column], matrix.column_of_row[row]
        try:
            score = None if is_empty(cell) else PREFERENCE.read(cell)
        except CellError:
            written[row, column] = cell
            continue
        written[row, column] = None if score is None else sign_of(score)
        if mirror_row is not None and mirror_column is not None:
            written.setdefault((mirror_row, mirror_column), None if score is None else sign_of(1 - score))
    return matrix.with_cells(written)


def open_pairs(matrix: Matrix) -> list[tuple[int, int]]:
    """The cells above the diagonal on which nothing is said yet, nor in their mirrors."""
    columns = [(row, column) for row, column in enumerate(matrix.column_of_row) if column is not None]
    return [
        (row, column)
        for n, (row, own) in enumerate(columns)
        for other, column in columns[n + 1 :]
        if is_empty(matrix.cell(row, column)) and is_empty(matrix.cell(other, own))
    ]


def with_persons_table(plan: Plan, typed: str) -> Plan:
    """An empty table of the same jobs, as the last sheet."""
    name, known = f"Preferences {' '.join(typed.split())}", sheets_of(plan, "Preferences")
    if not typed.strip() or len(name) > LONGEST_SHEET_NAME or set(name) & set("[]:*?/\\") or name.endswith("'"):
        raise EditError("Give a name of up to 19 letters that Excel allows for a sheet.")
    if any(folded(sheet.name) == folded(name) for sheet in known):
        raise EditError(f"There is a table for {typed.strip()} already.")
    jobs = Matrix(known[0]).rows if known else []
    return with_sheets(plan, OtherSheet.of(name, [("Job", *jobs), *((job,) for job in jobs)]))


def with_jobs_to_order(plan: Plan, kind: str, jobs: Jobs) -> Plan:
    """What is said about jobs that stay is kept. Else the higher priority comes first, and a changeover takes 0 h."""
    priority = {name: tasks[0].order.priority for name, tasks in jobs.items() if tasks}
    if len(priority) < 2:
        raise EditError("Fewer than two of the selected jobs have work left to do.")

    def at_first(a: str, b: str) -> Cell:
        if kind == "Changeovers":
            return None if a == b else 0.0
        return None if priority[a] == priority[b] else FIRST if priority[a] < priority[b] else LATER

    sheets = []
    for old in map(Matrix, sheets_of(plan, kind) or [OtherSheet(kind, ())]):
        names = ([DEPOT] if kind == "Changeovers" and DEPOT in old.rows else []) + list(priority)
        row, column = ({name: n for n, name in enumerate(side)} for side in (old.rows, old.columns))
        lines = (
            (a, *(old.cell(row[a], column[b]) if a in row and b in column else at_first(a, b) for b in names))
            for a in names
        )
        sheets.append(OtherSheet.of(old.sheet.name, [("Job", *names), *lines]))
    return with_sheets(plan, *sheets)


def with_order_applied(plan: Plan, legs: Sequence[tuple[str, str, float]]) -> Plan:
    """All of a job's last operations are linked to all of the next one's first, with the changeover as the lag."""
    jobs = jobs_named(plan, dict.fromkeys(name for leg in legs for name in leg[:2]))
    if done := [name for name, tasks in jobs.items() if not tasks]:
        raise EditError(f"{done[0]} has no work left to do; remove it from the table first.")
    job_of = {task.key: name for name, tasks in jobs.items() for task in tasks}
    kept = [link for link in plan.links if not (MADE_BY in link.custom and {link.before, link.after} & job_of.keys())]
    backlog = Backlog(with_records(plan, links=kept))
    inside = [link for link in backlog.dependencies if job_of.get(link.before, 0) == job_of.get(link.after, 1)]
    inside = [link for link in inside if link.type is LinkType.FS]
    followed, led = {link.before for link in inside}, {link.after for link in inside}
    new = [
        Link(last.key, first.key, lag_hours=hours, custom=(MADE_BY,))
        for before, after, hours in legs
        for last, first in product(jobs[before], jobs[after])
        if last.key not in followed and first.key not in led
    ]
    pairs = [*(link[:2] for link in backlog.typed_dependencies), *((link.before, link.after) for link in new)]
    for path in cycles(len(plan.operations), [(backlog.tasks[a].row, backlog.tasks[b].row) for a, b in pairs]):
        keys = tuple(plan.operations[row].key for row in path)
        raise EditError(f"With the plan's own links, this order would close a circle: {' → '.join(keys)}", keys)
    return with_custom_columns_listed(with_records(plan, links=(*kept, *new)), LINKS)
