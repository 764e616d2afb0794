"""What a plan keeps of its lists for handing the week back: their system, their keys and their scheduled dates."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from functools import cache

from wrenchplan.files.lists.columns import Columns
from wrenchplan.files.lists.dates import ROWS_SAMPLED, moment_in
from wrenchplan.files.lists.given import Column, plain_number
from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.files.settling import settle
from wrenchplan.model.listed import SAP, SEVERAL_SITES, Listed, ListedRow
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import MOMENT, as_text
from wrenchplan.schema.names import loosened
from wrenchplan.schema.spelling.conventions import texts_among


def system_of(headings: Iterable[str], statuses: Iterable[Cell]) -> str:
    """The one with more of its own headings and codes."""
    codes = {bare(code) for cell in set(statuses) for code in as_text(cell).split()}
    signs = Counter(meanings("systems").get(word) for word in {*map(bare, headings), *codes})
    signs[SAP] += len(codes & meanings("sap_statuses").keys())
    del signs[None]
    (first, most), (_, next_most), *_ = (*signs.most_common(), ("", 0))
    return first or "" if most > next_most else ""


def listed_in(lists: Sequence[Columns]) -> Listed:
    headings = (heading for one in lists for heading in one.sheet.raw.headings)
    statuses = (cell for one in lists for field in ("order_status", "operation_status") for cell in one[field])
    return Listed(system_of(headings, statuses), tuple(row for one in lists for row in _rows(one)))


def _rows(columns: Columns) -> Iterator[ListedRow]:
    raw, text_of = columns.sheet.raw, cache(lambda cell: as_text(cell).strip())
    meant = [meanings("handed_back").get(bare(heading)) for heading in raw.headings]

    def column(meaning: str) -> Column:
        return raw.columns[meant.index(meaning)] if meaning in meant else columns.nothing

    def moments(meaning: str) -> Iterable[datetime | None]:
        """One that cannot be read only makes its row count as changed."""
        days = list(column(meaning))
        if meaning in meant:
            others = texts_among(cell for cells in raw.columns for cell in cells[:ROWS_SAMPLED])
            settle([(MOMENT, days)], columns.mapping.conventions, date.today(), others)
        return map(cache(moment_in), days, column(f"{meaning}_time"))

    wonums = [""] * len(raw.rows)
    if "wonum" in meant and columns.fields[meant.index("wonum")] != "order":
        wonums = [plain_number(text_of(cell)) for cell in column("wonum")]
    elif columns.has("parent"):
        lines = zip(columns.texts("order"), columns.orders, strict=True)
        wonums = [own if own != order else "" for own, order in lines]
    people = map(text_of, column("personnel_number")) if "personnel_number" in meant else [None] * len(raw.rows)
    sites = list(map(text_of, column("site")))
    if len(set(sites)) > 1:
        counts = Counter(order for order, site in set(zip(columns.orders, sites, strict=True)) if site)
        sites = [
            SEVERAL_SITES if counts[order] > 1 else site for order, site in zip(columns.orders, sites, strict=True)
        ]
    return map(ListedRow, columns.orders, columns.numbers, wonums, sites, moments("start"), moments("finish"), people)


def with_later_list(old: Listed, new: Listed, orders: Iterable[str]) -> Listed:
    """Of these orders. A list with fewer columns, as of progress, takes no key away."""
    loose, rows = cache(loosened), dict[tuple[str, str], ListedRow]()
    wanted = set(map(loose, orders))
    for row in (row for row in (*old.rows, *new.rows) if loose(row.order) in wanted):
        before = rows.get(key := (loose(row.order), loose(row.operation)))
        rows[key] = row._replace(wonum=row.wonum or before.wonum, site=row.site or before.site) if before else row
    return Listed(new.system or old.system, tuple(rows.values()))
