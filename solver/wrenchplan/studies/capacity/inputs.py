"""The sheets of the capacity study."""

from typing import NamedTuple

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.names import Names
from wrenchplan.schema.study_tables import KINDS, MEANS, ORDER_BOOK, OUTPUTS
from wrenchplan.studies.listing import Line, lines_of, needed_lines


class Offer(NamedTuple):
    line: Line
    quantities: Values
    is_accepted: bool


class Firm(NamedTuple):
    resources: list[str]
    kinds: list[str]
    amounts: Values
    values: Values
    demands: Values
    outputs: Values  # by resource and kind
    offers: dict[str, Offer]


def firm_of(plan: Plan, problems: list[Problem]) -> Firm:
    means, kinds, outputs = (needed_lines(form, plan, problems) for form in (MEANS, KINDS, OUTPUTS))
    book = lines_of(ORDER_BOOK, plan, problems)
    refuse_errors(problems)
    row, column = {one["Resource"]: n for n, one in enumerate(means)}, {one["Work"]: n for n, one in enumerate(kinds)}
    rates, offers = np.zeros((len(row), len(column))), dict[str, Offer]()
    for line in outputs:
        rates[row[line["Resource"]], column[line["Work"]]] = line["Output"]
    for line in book:
        name = Names(offers)(line["Order"])
        offer = offers.get(name) or Offer(line, np.zeros(len(column)), False)
        offer.quantities[column[line["Work"]]] = line["Quantity"]
        offers[name] = offer._replace(is_accepted=offer.is_accepted or line["Accepted"])
    values, demands = (np.array([line[heading] for line in kinds]) for heading in ("Unit value", "Demand"))
    return Firm(list(row), list(column), np.array([line["Amount"] for line in means]), values, demands, rates, offers)
