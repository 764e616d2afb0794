"""A home-made database's tables as lists, with its keys replaced by what they stand for."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from wrenchplan.files.databases.catalogue import Catalogue, Reference, without_id
from wrenchplan.files.databases.extracts import Extract, Rows, distinct_names, text_of
from wrenchplan.files.databases.lookups import PLACES, as_keys, looked_up, meaning_of_reference
from wrenchplan.files.databases.work_tables import WorkTables, is_earlier_end
from wrenchplan.files.lists.fields import AS_OPERATIONS, KEEP
from wrenchplan.files.lists.headings import likeliest, meaning_of, words_of
from wrenchplan.files.lists.synonyms import bare

_ORDER_NUMBER = re.compile(r"(number|num|no|nr|code|ref|reference)")
_STEP_NUMBER = re.compile(r"(number|num|no|nr|line|lineno|linenumber|pos|position|sort|sortorder|ordinal|seqno)")
_OF_STEP = AS_OPERATIONS | dict.fromkeys(("description", "operation_description"), "operation_description")


def extracts_of(catalogue: Catalogue, tables: WorkTables) -> Iterator[Extract]:
    if tables.orders:
        yield from _work(catalogue, tables, catalogue.rows(tables.orders))
    for name in tables.others:
        rows = catalogue.rows(name)
        yield _with_other_columns(catalogue, Extract(name, rows=rows), rows, set())


def _work(catalogue: Catalogue, tables: WorkTables, orders: Rows) -> Iterator[Extract]:
    extract, identity = Extract(orders.table, rows=orders), catalogue.identity(orders.table)
    is_flat = not tables.operations and any(likeliest(name) == "operation" for name in orders.columns)
    column, names = ("", []) if is_flat else _order_names(catalogue, orders)
    if column:
        extract.add(column, names, "order")
    yield _with_other_columns(catalogue, extract, orders, {column}, names, identity if column else ())
    linked = orders
    if tables.operations:
        linked = catalogue.rows(tables.operations)
        extract, names = _steps(catalogue, linked, tables.to_order, orders, names)
        yield extract
    if tables.needs:
        extract.add("Needs", _needs(catalogue, catalogue.rows(tables.needs), linked), "needs")
    if tables.links and names:
        rows, links = catalogue.rows(tables.links), Extract(tables.links)
        ends = [one for one in catalogue.references(rows.table) if one.table == linked.table]
        for end in ends:
            field = "after" if is_earlier_end(end.columns[0]) else "successor"
            links.add(end.columns[0], _referred(rows, end, linked, names), field)
        used = {name for end in ends for name in end.columns}
        yield _with_other_columns(catalogue, links, rows, used | set(catalogue.identity(rows.table)))


def _needs(catalogue: Catalogue, rows: Rows, work: Rows) -> list[str | None]:
    """Such as 2 Mechanic; 1 Welder, for each row of the work."""
    reference = next(one for one in catalogue.references(rows.table) if one.table == work.table)
    table = _with_other_columns(catalogue, Extract(rows.table), rows, {*reference.columns})
    trades, counts = list[Any](), list[Any]([None] * len(rows.values))
    for heading, values in zip(table.headings, table.columns, strict=True):
        if likeliest(heading) == "trade":
            trades = trades or list(values)
        elif likeliest(heading) == "people" or bare(heading) in ("quantity", "qty", "count", "amount"):
            counts = list(values)
    needs = defaultdict[tuple[str, ...], list[str]](list)
    for key, trade, count in zip(as_keys(rows.tuples(*reference.columns)), trades, counts, strict=False):
        needs[key] += [f"{text_of(count) or 1} {text_of(trade)}"] * bool(text_of(trade))
    return ["; ".join(sorted(needs[key])) or None for key in as_keys(work.tuples(*reference.to))]


def _order_names(catalogue: Catalogue, rows: Rows) -> tuple[str, list[str]]:
    """The number that people know, rather than the table's own id."""
    key = catalogue.identity(rows.table)
    referring = {name for one in catalogue.references(rows.table) for name in one.columns}
    keys = [*map("-".join, as_keys(rows.tuples(*key)))]

    def is_number(name: str) -> bool:
        if likeliest(name) != "order" and not _ORDER_NUMBER.fullmatch(bare(name)):
            return False
        texts = [text for text in rows.texts(name) if text]
        are_numbers = 2 * sum(any(map(str.isdigit, text)) for text in texts[:200]) > len(texts[:200])
        return are_numbers and 2 * len(set(texts)) > len(texts)

    if key and (len(key) > 1 or not _is_surrogate(key[0])):
        return key[-1], keys
    numbers = [name for name in rows.columns if name not in (*key, *referring) and is_number(name)]
    if not (number := min(numbers, key=lambda name: not words_of(name).has("order", "task"), default="")):
        return (key[0], keys) if key else ("", [])
    if not key:
        return number, rows.texts(number)
    names = distinct_names(dict(zip(keys, rows.texts(number), strict=True)))
    return number, [names[one] for one in keys]


def _is_surrogate(column: str) -> bool:
    return bare(column).endswith("id") or without_id(column) != column or bare(column) == "pk"


def _referred(rows: Rows, reference: Reference, other: Rows, names: list[str]) -> list[Any]:
    """A key that refers to no row stands out, and cannot be taken for another order's number."""
    known = dict(zip(as_keys(other.tuples(*reference.to)), names, strict=True))
    given = rows.tuples(*reference.columns)
    keys = {one: tuple(map(text_of, one)) for one in set(given)}
    if known.keys().isdisjoint(keys.values()):  # order_id may hold the order's number
        known = {(name,): name for name in names}
    found = {one: known.get(key) or (f"#{'-'.join(key)}" if any(key) else None) for one, key in keys.items()}
    return list(map(found.__getitem__, given))


def _steps(
    catalogue: Catalogue, rows: Rows, to_order: Reference | None, orders: Rows, order_names: list[str]
) -> tuple[Extract, list[str]]:
    extract, key = Extract(rows.table, rows=rows), catalogue.identity(rows.table)
    if to_order and order_names:
        used, of_orders = list(to_order.columns), _referred(rows, to_order, orders, order_names)
    else:
        own = [name for name in rows.columns if likeliest(name) == "order" and (name,) != key]
        used = list(to_order.columns) if to_order else sorted(own, key=lambda name: not words_of(name).has("order"))[:1]
        of_orders = rows.texts(used[0]) if used else []
    if used:  # a blank would mean "as above"
        extract.add(used[-1], [name or "No order" for name in of_orders], "order")
    referring = {name for one in catalogue.references(rows.table) for name in one.columns}

    def is_named_so(name: str) -> bool:
        is_step = likeliest(name) == "operation" or words_of(name).meanings == {"task", "number"}
        return bool(is_step or _STEP_NUMBER.fullmatch(bare(name)) or name in key)

    def holds_numbers(name: str) -> bool:
        texts = set(rows.texts(name)) - {""}
        return bool(texts) and all(len(text) < 3 or re.search("[0-9]", text) for text in texts)

    named = [name for name in rows.columns if name not in (*used, *referring) and is_named_so(name)]
    number = next(filter(holds_numbers, sorted(named, key=lambda name: (name,) == key)), "")
    if not all(steps := rows.texts(number)):
        ids = rows.texts(key[-1]) if key else _counted(of_orders or steps)
        steps = [own or other for own, other in zip(steps, ids, strict=True)]
    extract.add(number or "Operation", steps, "operation")
    names = [f"{order}/{step}" for order, step in zip(of_orders, steps, strict=False)]
    _with_other_columns(catalogue, extract, rows, {*used, number}, names, key)
    for heading in sorted(extract.headings, key=lambda name: not meaning_of(name)):
        field = _OF_STEP.get(likeliest(heading) or "")
        if field and heading not in extract.known:
            extract.known[heading] = KEEP if field in extract.known.values() else field
    return extract, names


def _counted(orders: list[str]) -> list[str]:
    last, numbers = dict[str, int](), []
    for order in orders:
        last[order] = last.get(order, 0) + 10
        numbers.append(f"{last[order]:04}")
    return numbers


def _with_other_columns(
    catalogue: Catalogue,
    extract: Extract,
    rows: Rows,
    used: set[str],
    names: list[str] | None = None,
    key: tuple[str, ...] = (),
) -> Extract:
    references = {one.columns[-1]: one for one in catalogue.references(rows.table)}
    for column in (name for name in rows.columns if name not in used):
        reference = references.get(column)
        if not reference and names and len(key) == 1 and is_earlier_end(column) and _is_surrogate(column):
            reference = Reference((column,), rows.table, key)
        if not reference:
            extract.add(column, rows.column(column), KEEP if column in key else None)
        elif reference.table == rows.table:
            field = "after" if is_earlier_end(column) else KEEP
            extract.add(column, _referred(rows, reference, rows, names) if names else rows.column(column), field)
        else:
            _add_looked_up(catalogue, extract, rows, reference)
    return extract


def _add_looked_up(catalogue: Catalogue, extract: Extract, rows: Rows, reference: Reference) -> None:
    column, meaning = reference.columns[-1], meaning_of_reference(reference)
    heading = without_id(column) if likeliest(without_id(column)) or not meaning else reference.table
    if meaning in (*PLACES, "order_status", "operation_status", "priority", "trade", "type"):
        found = looked_up(catalogue, rows, reference)
        extract.add(heading, found.names)
        extract.tags += found.tags
        return
    with catalogue.fetcher.attempt():  # such as the table of users, which few may read
        extract.add(
            without_id(column), looked_up(catalogue, rows, reference).names, KEEP if meaning == "order" else None
        )
        return
    extract.add(column, rows.column(column), KEEP)
