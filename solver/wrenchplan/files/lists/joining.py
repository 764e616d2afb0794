"""One or more lists become a plan: orders and operations are joined, and trades and TAGs made from what is found."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from wrenchplan.files.grids.grid import ROWS_A_STEP
from wrenchplan.files.lists.column_notes import column_notes
from wrenchplan.files.lists.columns import Columns, Line
from wrenchplan.files.lists.fields import Carried, Said
from wrenchplan.files.lists.given import Given
from wrenchplan.files.lists.hours import NO_HOURS, USUAL_HOURS
from wrenchplan.files.lists.links import Links
from wrenchplan.files.lists.listed_rows import listed_in
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.lists.order_rows import OrderRows
from wrenchplan.files.lists.origins import sheet_origin
from wrenchplan.files.lists.routine_columns import RoutineColumns
from wrenchplan.files.lists.routines import Routines
from wrenchplan.files.lists.set_up import tags_of, with_set_up
from wrenchplan.files.lists.sheet import ListSheet
from wrenchplan.files.lists.values import USUAL_PRIORITY, Values
from wrenchplan.files.matching import with_matched_names
from wrenchplan.files.rows import RecordReader, Row
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, Problem, Severity
from wrenchplan.model.progress import Watch, part_of, unwatched
from wrenchplan.model.records import OWN_TAG, Tag
from wrenchplan.model.words import listed
from wrenchplan.schema.columns import Table
from wrenchplan.schema.names import Names
from wrenchplan.schema.tables import LINKS, OPERATIONS, ORDERS, ROUTINES, TAGS

_NO_HOURS_AT_ALL = "the list gives no hours"


class Imported(NamedTuple):
    """Errors in the lists' structure are among the plan's notes."""

    plan: Plan
    values: Values
    carried: Carried


def plan_from_lists(sheets: Sequence[ListSheet], mapping: ImportMapping, watch: Watch = unwatched) -> Imported:
    of_routines = [sheet for sheet in sheets if sheet.is_of_routines(mapping)]
    notes, values = list[Problem](), Values(mapping, bool(of_routines))
    recurring = [RoutineColumns(sheet, mapping, values, notes) for sheet in of_routines]
    of_links = [sheet for sheet in sheets if sheet.is_of_links(mapping)]
    lists = [Columns(sheet, mapping, values, notes) for sheet in sheets if sheet not in (*of_routines, *of_links)]
    lists.sort(key=lambda one: any(one.numbers))
    tags = list(tags_of([*lists, *recurring]))
    values.tags = Names(tag.id for tag in tags)
    work = OrderRows(lists, mapping, values, part_of(watch, 0.2, 0.5))
    orders, operations = work.orders, work.operations
    routines = Routines(recurring, values)
    notes += (note for sheet in of_routines for note in sheet.notes())
    named = {str(cell) for cells in work.stops.values() for cell in set(cells) if type(cell) is str}
    named = (named | {one.stops for one in routines.routines}) - {OWN_TAG, ""}
    tags += [Tag(name) for name in sorted(named) if values.tags(name) not in values.tags.exact]
    tables = [Given(sheet, mapping, notes) for sheet in of_links]
    is_linked = bool(tables) or any(columns.has("after", "successor") for columns in lists)
    links = Links(operations, lists, tables).rows if is_linked else []
    work.tell_doubts(notes)
    notes += (note for sheet in sheets if sheet not in of_links for note in column_notes(sheet, mapping))
    if operations and not work.has_hours:
        notes.insert(0, _no_hours(lists[0], mapping))
    origins = {
        table.sheet: sheet_origin(table, [line for line, _ in rows])
        for table, rows in ((ORDERS, orders), (OPERATIONS, operations))
    }
    plan = Plan(
        orders=tuple(_records(ORDERS, orders, part_of(watch, 0.5, 0.6))),
        operations=tuple(_records(OPERATIONS, operations, part_of(watch, 0.6, 0.95))),
        links=tuple(map(RecordReader(LINKS).record, links)),
        tags=tuple(tags),
        routines=routines.routines,
        job_steps=routines.job_steps,
        custom_columns={
            table.sheet: custom
            for table, headings in (
                (ORDERS, [heading for one in lists for heading in one.custom_of_order]),
                (OPERATIONS, [heading for one in lists for heading in one.custom_of_operation]),
                (ROUTINES, routines.custom_headings()),
            )
            if (custom := tuple(dict.fromkeys(headings)))
        },
        origins=origins | (routines.origins() if recurring else {}),
        import_notes=(*notes, *_unknown_values(values)),
        listed=listed_in(lists),
    )
    of_tags = [Said(frozenset(["Description"] if tag.description else [])) for tag in plan.tags]
    carried = {ORDERS.sheet: work.said_of_orders, OPERATIONS.sheet: work.said_of_operations} if lists else {}
    carried |= {LINKS.sheet: []} if of_links else {}
    carried |= {TAGS.sheet: of_tags} | (routines.carried() if recurring else {})
    return Imported(with_matched_names(with_set_up(plan, mapping)), values, carried)


def _no_hours(columns: Columns, mapping: ImportMapping) -> Problem:
    message = f"{_NO_HOURS_AT_ALL}, so each job is taken as {mapping.default_hours or USUAL_HOURS:g} h"
    advice = (
        "" if mapping.default_hours else "; choose their column or another length in the import wizard, or use --hours"
    )
    return columns.sheet.note(NO_HOURS, message + advice)


def is_of_no_hours(note: Problem) -> bool:
    """In the whole list, rather than in some rows. It is said before anything else."""
    return note.code == NO_HOURS and note.message.startswith(_NO_HOURS_AT_ALL)


def _records(table: Table, rows: Sequence[tuple[Line, Row]], watch: Watch) -> Iterator[Any]:
    reader = RecordReader(table)
    for n, (_, row) in enumerate(rows):
        if not n % ROWS_A_STEP:
            watch(n / len(rows))
        yield reader.record(row)


def _unknown_values(values: Values) -> Iterator[Problem]:
    statuses = [code for code in values.codes_met if not values.status_of(code)]
    priorities = [text for text in values.priorities_met if values.priority_of(text) is None]
    stops = [text for text in values.stops_met if not values.stop_of(text)]
    for code, unknown, effect in (
        ("unknown-status", statuses, "statuses are not known, and leave work Open"),
        ("unknown-priority", priorities, f"priorities are not known, and count as {USUAL_PRIORITY}"),
        ("unknown-stop", stops, "do not tell whether the machine must stop, and count as no"),
    ):
        if unknown:
            message = f"these {effect}: {listed(sorted(unknown), 12)}; map them in the import wizard, or with --mapping"
            yield Problem(code, Severity.WARNING, Place(), message)
