"""What a database has to choose from. No rows are read."""

from typing import NamedTuple

from wrenchplan.files.databases.addresses import Address
from wrenchplan.files.databases.catalogue import Catalogue, fetching, schemas_of
from wrenchplan.files.databases.systems import system_of
from wrenchplan.files.databases.work_tables import work_tables
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.model.progress import Watch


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
            if not of_work:
                system = system_of(catalogue)
                found = [catalogue.named(system.table)] if system else work_tables(catalogue, mapping, ()).names
                of_work = [catalogue.in_full(name) for name in found if name]
    return Tables(names, of_work, system.name if system else "")
