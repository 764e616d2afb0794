"""What every study gives back."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, SupportsFloat

import numpy as np
from numpy.typing import ArrayLike

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem
from wrenchplan.model.records import Cell
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import as_sentence, number


@dataclass(frozen=True, kw_only=True, eq=False)
class Answer:
    """A study adds what its pictures need. The first table is the result itself."""

    headline: str
    sentences: Sequence[str]
    tables: Sequence[ResultTable]
    data: Mapping[str, Any]  # for --json
    found: bool = True
    warnings: Sequence[Problem] = ()
    plan: Plan | None = None  # the checked plan that it leads to

    @property
    def words(self) -> list[str]:
        return [*self.sentences, *(as_sentence(str(one)) for one in self.warnings)]

    def sheets(self) -> list[ResultTable]:
        return [ResultTable("Answer", (self.headline,), [(one,) for one in self.words]), *self.tables]


def measured(value: SupportsFloat, unit: str) -> str:
    is_singular = number(value) == "1" and unit.endswith(("units", "hours", "days", "weeks"))
    return f"{number(value)} {unit[:-1] if is_singular else unit}".strip()


def headed(heading: str, unit: str) -> str:
    return f"{heading} ({unit})" if unit else heading


def with_titles(table: ResultTable, column: int, titles: Mapping[str, str]) -> ResultTable:
    """Beside a column of names, where any is an order with a description."""
    if not any(titles.values()):
        return table
    rows = [(*row[: column + 1], titles.get(str(row[column])), *row[column + 1 :]) for row in table.rows]
    return ResultTable(table.title, (*table.headings[: column + 1], "Description", *table.headings[column + 1 :]), rows)


def tidy(value: SupportsFloat, decimals: int = 6) -> float:
    """Without rounding errors, and whole where it can be."""
    rounded = round(float(value), decimals)
    return int(rounded) if rounded.is_integer() else rounded


def named_rows(names: Iterable[str], figures: ArrayLike, decimals: int = 6) -> list[tuple[Cell, ...]]:
    lines = np.asarray(figures).tolist()
    return [(name, *(tidy(one, decimals) for one in line)) for name, line in zip(names, lines, strict=True)]
