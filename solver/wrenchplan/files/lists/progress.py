"""What a row shows of its progress beside its status: a tick, an actual finish, or how much is done."""

from contextlib import suppress
from datetime import datetime, timedelta
from functools import cache

from wrenchplan.files.lists.contents import is_date_or_serial, is_no_date
from wrenchplan.files.lists.dates import moment_in
from wrenchplan.files.lists.given import Column, Given
from wrenchplan.files.lists.headings import words_of
from wrenchplan.files.lists.statuses import status_in
from wrenchplan.files.lists.values import Values
from wrenchplan.model.records import FINISHED, OWN_TAG, Cell, Status
from wrenchplan.schema.cells import PERCENT, CellError, Percentage, as_text, folded, stop_word


def _is_ticked(cell: Cell) -> bool:
    text = as_text(cell)
    is_dated = is_date_or_serial(cell) and not is_no_date(cell)
    return stop_word(text) == OWN_TAG or folded(text) == "ok" or status_in(text) == Status.DONE or is_dated


def shares_done(given: Given) -> list[float]:
    """From 0 to 1. A column of plain numbers that never passes 1 holds shares already."""
    percent, cells = dict[Cell, float](), set(given["percent_done"]) - {None}
    for cell in cells:
        with suppress(CellError):
            percent[cell] = PERCENT.read(cell)
    is_marked = any(isinstance(cell, Percentage) or "%" in as_text(cell) for cell in cells)
    whole = 100 if is_marked or max(percent.values(), default=0) > 1 else 1
    return [percent.get(cell, 0) / whole for cell in given["percent_done"]]


def _finished_rows(given: Given) -> set[int]:
    """Under a heading such as Completion date, one that is still to come is a plan."""
    is_actual, last = words_of(given.heading("actual_finish")).has("actual"), datetime.now()
    last = max(last, given.mapping.end or given.mapping.start or last) + timedelta(days=1)

    @cache
    def has_passed(cell: Cell) -> bool | None:
        return (moment <= last or is_actual) if (moment := moment_in(cell)) else None

    if unset := set(filter(is_no_date, set(given["actual_finish"]))):
        given["actual_finish"][:] = [None if cell in unset else cell for cell in given["actual_finish"]]
    passed = list(map(has_passed, given["actual_finish"]))
    to_come = [n for n, one in enumerate(passed) if one is False]
    given.note(
        "finish-to-come", "the date is still to come, so the work is not taken as done", "actual_finish", to_come
    )
    for n in to_come:
        given["actual_finish"][n] = None
    return {n for n, one in enumerate(passed) if one}


def with_progress(given: Given, own: Column, stated: Column, values: Values) -> Column:
    """The column `own`, where a tick closes work. Else a known status that is `stated` wins over the row's rest."""
    statuses, finished, differing = list(own), _finished_rows(given), list[int]()
    field = "operation_status" if given.has("operation_status") else "order_status"
    is_known = cache(
        lambda cell: cell is not None and any(map(values.status_of, values.codes_in(as_text(cell).strip())))
    )
    is_ticked = cache(_is_ticked)
    rows = zip(given[field], given["done"], given["cancelled"], shares_done(given), strict=True)
    for n, (typed, done, cancelled, share) in enumerate(rows):
        is_over = n in finished or share >= 1
        if not (is_over or share or done or cancelled):
            continue
        is_stated = stated[n] not in (None, Status.OPEN) or is_known(typed)
        if is_ticked(cancelled) and not (is_stated and is_date_or_serial(cancelled)):
            statuses[n] = str(Status.CANCELLED)
        elif is_ticked(done):
            statuses[n] = str(Status.DONE)
        elif is_stated:
            differing += [n] * (is_over and stated[n] not in FINISHED)
        elif is_over or share:
            statuses[n] = str(Status.DONE if is_over else Status.STARTED)
    if differing:
        other = given.heading("actual_finish" if differing[0] in finished else "percent_done")
        message = f'"{other}" says that it is finished, but the status "{as_text(given[field][differing[0]])}" is used'
        given.note("status-differs", message, field, differing)
    return statuses
