"""From a database to lists: its tables of work, a known system's, or the answer to the planner's query."""

from dataclasses import replace
from typing import NamedTuple

from wrenchplan.files.databases.addresses import address_of
from wrenchplan.files.databases.catalogue import Catalogue, fetching, schemas_of
from wrenchplan.files.databases.extracts import Extract
from wrenchplan.files.databases.home_made import extracts_of
from wrenchplan.files.databases.queries import only_select
from wrenchplan.files.databases.systems import system_of
from wrenchplan.files.databases.work_tables import work_tables
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.problems import Place, PlanError, Problem, Severity
from wrenchplan.model.progress import Watch, part_of, unwatched
from wrenchplan.model.source import Source
from wrenchplan.model.words import listed


class Found(NamedTuple):
    source: Source  # with the tables or the system that were found
    extracts: list[Extract]
    notes: list[Problem]


def read_source(source: Source, mapping: ImportMapping, watch: Watch = unwatched) -> Found:
    address = address_of(source.address)
    source = replace(source, address=address.url, system="", read=())
    query = source.query and only_select(source.query, address.dialect)
    with fetching(address, part_of(watch, 0, 0), source.seconds) as fetcher:
        if query:
            return Found(replace(source, tables=()), [fetcher.rows("the query", query).extract()], [])
        met = list[str]()
        for schema in schemas_of(fetcher.connection):
            catalogue = Catalogue(fetcher, schema)
            if found := _in_schema(catalogue, source, mapping):
                return found
            met += map(catalogue.in_full, catalogue.names)
    has = f"it has {listed(met, 12)}" if met else "it has no tables that this user may see"
    if not source.tables:
        message = f"no table of work orders is recognised; {has}. Name the tables (--table), or give a query (--query)"
        raise PlanError.about_file(address, "not-a-list", message)
    spelt = {part.casefold() for name in met for part in (name, name.partition(".")[2])}
    lacking = [name for name in source.tables if name.casefold() not in spelt]
    message = f"there is no table named {listed(lacking)}; {has}" if lacking else "the tables must be in one schema"
    raise PlanError.about_file(address, "missing-table", message)


def _in_schema(catalogue: Catalogue, source: Source, mapping: ImportMapping) -> Found | None:
    chosen = [catalogue.named(name.removeprefix(catalogue.in_full(""))) or "" for name in source.tables]
    if not all(chosen):
        return None
    if (system := system_of(catalogue)) and (not chosen or catalogue.named(system.table) in chosen):
        return Found(replace(source, system=system.name), list(system.extracts(catalogue)), [])
    tables = work_tables(catalogue, mapping, list(dict.fromkeys(chosen)))
    if not tables.names:
        return None
    message = (
        f"the work is read from {listed(tables.names)}, and not from {listed(tables.rivals)}; "
        "if that is wrong, name the tables (--table)"
    )
    notes = [Problem("other-tables", Severity.WARNING, Place(file=str(source)), message)] if tables.rivals else []
    source = replace(source, tables=tuple(map(catalogue.in_full, tables.names)))
    return Found(source, list(extracts_of(catalogue, tables)), notes)
