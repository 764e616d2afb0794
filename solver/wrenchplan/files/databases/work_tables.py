"""Which tables of a home-made database hold the work. Names and headings tell, so no rows are read for it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from wrenchplan.files.databases.catalogue import Catalogue, Reference, without_id
from wrenchplan.files.lists.headings import likeliest, words_of
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.lists.routine_fields import routine_meaning_of
from wrenchplan.files.lists.synonyms import bare
from wrenchplan.model.problems import PlanError
from wrenchplan.model.size_limits import MOST_TABLES, past_limit

_HOURS = {"duration", "work"}
_OF_WORK = {*_HOURS, "due", "order_status", "priority", "trade", "people", "operation"}
# What was done, bought or kept for the record has an order's number and hours too.
_NOT_WORK = re.compile(
    r"(?<!back)logs?$|hist|book|actual|entr(y|ies)|timesheet|audit|aud$|archiv|backup|bak$|old$|copy|confirm|comment"
    r"|purchas|sales|production|invoice|(?<!de)part|material|spare|attach|template|checklist|^wrenchplan"
)
_ROUTINES = re.compile(r"routine|preventive|^(tbl)?p?pms?($|sched|plan|task)|maintenanceplan|wartungspl")
_STEPS = re.compile(r"(lines?|items?|ops|vorga?e?nge?)$")
_ORDERS = re.compile(r"(job|backlog|auftra?e?ge?)s?$")


class WorkTables(NamedTuple):
    orders: str | None
    operations: str | None = None
    to_order: Reference | None = None  # with none, the operations name their order by its number
    links: str | None = None
    needs: str | None = None  # the trades of each operation, where it has no column for one
    others: Sequence[str] = ()  # read as they are
    rivals: Sequence[str] = ()  # passed over, although they may hold work

    @property
    def names(self) -> list[str]:
        return [name for name in (self.orders, self.operations, self.links, self.needs, *self.others) if name]


def work_tables(catalogue: Catalogue, mapping: ImportMapping, chosen: Sequence[str]) -> WorkTables:
    """One table of orders and one of their operations: a view or a copy of them would bring the same work twice."""
    if len(catalogue.names) <= MOST_TABLES:
        catalogue.reflect_all()
    elif not chosen:
        message = (
            f"the database has {past_limit(len(catalogue.names), 'tables', MOST_TABLES)} for finding the work unaided; "
            "name the tables (--table), or give a query (--query)"
        )
        raise PlanError.about_file(catalogue.fetcher.place, "too-large", message)
    names = chosen or [name for name in catalogue.names if not _NOT_WORK.search(bare(name))]
    fields = {name: _fields(catalogue.columns(name), mapping) for name in names}
    routines = [name for name in names if "frequency" in fields[name] and (chosen or _ROUTINES.search(bare(name)))]

    def rank(name: str) -> tuple[bool, float]:
        is_answered = bool(mapping.layout_for(catalogue.columns(name)))
        return is_answered, _by_name(name) + len(fields[name] & _OF_WORK) / 4 - (name in catalogue.views)

    def may_be_work(name: str) -> bool:
        own = fields[name] & _OF_WORK
        if _by_name(name):
            return bool(own or fields[name] & {"description", "order_description"})
        is_of_things = words_of(name).has("assignee", "people", "team", "trade", "equipment", "location", "other")
        return not is_of_things and len(own) > 1 and "order" in fields[name] and bool(own & {*_HOURS, "due"})

    likely = sorted(
        (name for name in names if name not in routines and (chosen or may_be_work(name))), key=rank, reverse=True
    )
    if not likely:
        return WorkTables(None, others=routines)
    orders = likely[0]
    if _is_named_as_steps(orders):  # tasks are the steps of jobs, however few columns those have
        above = {one.table for one in catalogue.references(orders)} - {orders}
        orders = next((name for name in likely if name in above and _by_name(name) > 1), orders)
    elif "operation" in fields[orders] and not _by_name(orders):
        up = (one.table for one in catalogue.references(orders) if likeliest(without_id(one.columns[-1])) == "order")
        orders = next((name for name in up if name in names), orders)

    def way_up(name: str) -> Reference | None:
        return next((one for one in catalogue.references(name) if one.table == orders), None)

    def are_steps(name: str) -> bool:
        own = fields[name]
        is_planned = own & _HOURS and (own & {"operation", "trade"} or _is_named_as_steps(name))
        is_step = is_planned or (_is_named_as_steps(name) and not fields[orders] & _HOURS)
        return bool(is_step and (way_up(name) or ("order" in own and _is_named_as_steps(name))))

    below = [name for name in names if name != orders and name not in routines and are_steps(name)]
    steps = max(
        below, key=lambda name: (name not in catalogue.views, _is_named_as_steps(name), rank(name)), default=None
    )
    free = [name for name in names if name not in (orders, steps, *routines)]
    links = next((name for name in free if _is_of_links(catalogue, name, steps or orders)), None)
    work = steps or orders
    crews = [
        name for name in free if "trade" in fields[name] and any(r.table == work for r in catalogue.references(name))
    ]
    needs = None if fields[work] & {"trade", "needs"} else next(iter(crews), None)
    rest = [name for name in free if name not in (links, needs)]
    referred = {one.table for name in (orders, steps) if name for one in catalogue.references(name)}
    rivals = [name for name in rest if name not in referred and name in (*likely, *below) and fields[name] & _HOURS]
    to_order = way_up(steps) if steps else None
    return WorkTables(
        orders, steps, to_order, links, needs, [*routines, *rest] if chosen else routines, () if chosen else rivals
    )


def _fields(columns: Sequence[str], mapping: ImportMapping) -> set[str]:
    answers = mapping.layout_for(columns)
    found = {answers.get(name) or likeliest(without_id(name)) or likeliest(name) for name in columns}
    found |= {"frequency" for name in columns if routine_meaning_of(name) == "frequency"}
    found |= {"duration" for name in columns if words_of(name).meanings & {"hours", "minutes"} and not likeliest(name)}
    return {field for field in found if field}


def _by_name(table: str) -> float:
    """How surely its name says that it lists orders."""
    words = words_of(table)
    if words.has("status", "type", "priority", "other", "trade", "equipment", "predecessor", "link"):
        return 0
    if words.has("step") or _STEPS.search(bare(table)):
        return 0.5
    if words.has("order") and not words.has("task", "labour", "assignee"):
        return 4 - min(1, len(words.strange))
    if _ORDERS.search(bare(table)):
        return 3
    return 2 if words.has("task", "work") else 1 if words.has("request") else 0


def _is_named_as_steps(table: str) -> bool:
    return not _ORDERS.search(bare(table)) and bool(words_of(table).has("step", "task") or _STEPS.search(bare(table)))


def is_earlier_end(column: str) -> bool:
    return words_of(column).has("predecessor") or bool(re.match("pred|prev|prereq|before|from|blockedby", bare(column)))


def _is_of_links(catalogue: Catalogue, table: str, work: str) -> bool:
    if not any(map(is_earlier_end, catalogue.columns(table))):
        return False
    ends = [one for one in catalogue.references(table) if one.table == work]
    return len(ends) == 2 and sum(is_earlier_end(one.columns[0]) for one in ends) == 1
