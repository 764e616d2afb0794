"""What a database has to choose from. No rows are read."""

from typing import NamedTuple

from wrenchplan.files.databases.addresses import Address
from wrenchplan.files.databases.catalogue import Catalogue, fetching, schemas_of
from wrenchplan.files.databases.systems import system_of
from wrenchplan.files.databases.work_tables import work_tables
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.progress import Watch
from wrenchplan.model.size_limits import MOST_TABLES


class Tables(NamedTuple):
    names: list[str]  # views too
    of_work: list[str]  # those that reading would take unaided
    system: str


def tables_in(address: Address, mapping: ImportMapping, watch: Watch) -> Tables:
    names, of_work, system = list[str](), list[str](), None
    with fetching(address, watch) as fetcher:
        for schema in schemas_of(fetcher.connection):
            catalogue = Catalogue(fetcher, schema)
            names += map(catalogue.in_full, catalogue.names)
            if not of_work and (system := system_of(catalogue)):
                of_work = [catalogue.in_full(name) for name in [catalogue.named(system.table)] if name]
            elif not of_work and len(catalogue.names) <= MOST_TABLES:
                of_work = list(map(catalogue.in_full, work_tables(catalogue, mapping, ()).names))
    return Tables(names, of_work, system.name if system else "")
