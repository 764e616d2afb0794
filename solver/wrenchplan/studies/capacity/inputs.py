"""The sheets of the capacity study."""

from typing import NamedTuple

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.schema.cells import AMOUNT, YES_OR_NO
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.names import Names
from wrenchplan.studies.fields import name_field
from wrenchplan.studies.listing import Field, Line, ListForm, lines_of, needed_lines

MEANS = ListForm(
    "Means",
    (
        name_field("Resource", "A crew, machine or firm"),
        Field("Amount", AMOUNT, "How much there is of it, such as days in the season", is_required=True),
    ),
)
KINDS = ListForm(
    "Kinds of work",
    (
        name_field("Work", "A kind of work, best with its unit"),
        Field("Unit value", AMOUNT, "What one unit earns", is_required=True),
        Field("Demand", AMOUNT, "The most that clients want; blank for any amount", np.inf),
    ),
)
OUTPUTS = ListForm(
    "Outputs",
    (
        name_field("Resource", "resource", MEANS.names),
        name_field("Work", "kind of work", KINDS.names),
        Field("Output", AMOUNT, "The units of this work that one unit of the resource does", is_required=True),
    ),
    2,
)
ORDER_BOOK = ListForm(
    "Order book",
    (
        name_field("Order", "A client's order. It has one row for each kind of work."),
        name_field("Work", "kind of work", KINDS.names),
        Field("Quantity", AMOUNT, "The units that it needs", is_required=True),
        Field("Accepted", YES_OR_NO, "Yes, in any of its rows, once it is promised", False),
    ),
    2,
)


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
