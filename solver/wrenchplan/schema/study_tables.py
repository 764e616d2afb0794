"""The one description of each of the studies' tables. A plan keeps them as plain cells, in `other_sheets`."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from wrenchplan.model.records import Cell, Record
from wrenchplan.model.size_limits import MOST_PERIODS, MOST_RUNS
from wrenchplan.schema import cells
from wrenchplan.schema.cells import CellError, Kind, above_nought, as_text, folded
from wrenchplan.schema.columns import Column, MatrixTable, Naming, OnDelete, Reference, Table, refers
from wrenchplan.schema.tables.common import OF_OPERATION, OF_ORDER, OF_PERSON, OF_RESOURCE

# These studies need no plan, so their names may be the plan's or their own.
_MAYBE_RESOURCE, _MAYBE_ORDER, _MAYBE_WORK = (
    refers(*sheets, on_delete=OnDelete.KEEP, is_open=True)
    for sheets in (["Resources"], ["Orders"], ["Orders", "Operations"])
)


def _column(heading: str, kind: Kind, help: str, default: Any = None, required: bool = False) -> Column:
    return Column(heading, "", kind, help, required, default=default)


def _name(heading: str, help: str, references: tuple[Reference, ...] = ()) -> Column:
    return Column(heading, "", cells.NAME, help, required=True, references=references)


def _name_from(table: Table, heading: str) -> Column:
    return _name(heading, f"From the sheet {table.sheet}", refers(table.sheet, on_delete=OnDelete.DELETE_ROW))


def _list(sheet: str, *columns: Column, identity: int = 1, naming: Naming | None = None) -> Table:
    """The first `identity` columns tell the rows apart; with 0, rows may repeat."""
    return Table(sheet, "", Record, columns, tuple(column.heading for column in columns[:identity]), naming=naming)


FINISH_BY = _column("Finish by", cells.CLOSING_MOMENT, "The date to meet")
LEVEL_PERIOD = _column("Levelling period (h)", cells.POSITIVE_HOURS, "A head count holds for so long: 8 for shifts", 24)
RUNS = _column("Runs", above_nought(cells.HEAD_COUNT, MOST_RUNS), "How often the plan is played through", 1000)
OPTIMISTIC = _column("Optimistic (%)", cells.PERCENT, "Of the duration, for work with no figure of its own", 80)
PESSIMISTIC = _column("Pessimistic (%)", cells.LARGE_PERCENT, "The same, at its worst", 150)
PERIODS = _column(
    "Periods", above_nought(cells.HEAD_COUNT, MOST_PERIODS), "How many to plan, from the plan's Start", 13
)
PERIOD_DAYS = _column("Period (days)", above_nought(cells.HEAD_COUNT, 92), "The length of each", 7)
CHAIN_SHARE = _column("Chain safety (%)", cells.POSITIVE_PERCENT, "Of a period, that a chain of work may take", 90)
CAPACITY_SHARE = _column("Capacity safety (%)", cells.POSITIVE_PERCENT, "Of the hours on duty, that may be planned", 85)
DETAILED = _column("Period to schedule", cells.ORDINAL, "The one that is worked out in detail", 1)
CURRENCY = _column("Currency", cells.TEXT, "Of the rates and prices, such as EUR", "")
VALUE_UNIT = _column("Unit of value", cells.TEXT, "What the kinds of work earn, such as EUR", "")
TIME_UNIT = _column("Unit of time", cells.TEXT, "Of the flow line's durations, such as days", "time units")
MOVED_UNIT = _column("Unit moved", cells.TEXT, "Of the surpluses and needs, such as t or people", "units")
COST_UNIT = _column("Unit of cost", cells.TEXT, "Of the costs of moving, such as EUR or minutes", "")
FLOW_UNIT = _column("Unit of flow", cells.TEXT, "Such as m³/h", "units")
PRESSURE_UNIT = _column("Unit of pressure", cells.TEXT, "Such as bar", "")
# As on the Plan sheet, each of these columns stands in a row, under Setting and Value.
FIGURES = _list(
    "Study settings",
    *(FINISH_BY, LEVEL_PERIOD, RUNS, OPTIMISTIC, PESSIMISTIC),
    *(PERIODS, PERIOD_DAYS, CHAIN_SHARE, CAPACITY_SHARE, DETAILED),
    *(CURRENCY, VALUE_UNIT, TIME_UNIT, MOVED_UNIT, COST_UNIT, FLOW_UNIT, PRESSURE_UNIT),
)


def _setting(cell: Cell) -> str:
    if not (column := FIGURES.column(cell)):
        raise CellError("is not a setting of any study")
    return column.heading


STUDY_SETTINGS = _list(
    FIGURES.sheet,
    _column("Setting", Kind(_setting), "Its name", required=True),
    _column("Value", Kind(lambda cell: cell), "Its value"),
)

TRAININGS = _list(
    "Training to try",
    _name("Learn", "A trade or a qualification", _MAYBE_RESOURCE),
    Column("Own trade", "", cells.NAME, "Only people of this trade may learn it", references=OF_RESOURCE),
    Column("Person", "", cells.NAME, "Only this person may learn it", references=OF_PERSON),
    identity=0,
)
TRADES = _list(
    "Crew size",
    _name("Trade", "From the Resources sheet", OF_RESOURCE),
    _column("Fewest", cells.ORDINAL, "The least head count to try, on the trade's largest shift"),
    _column("Most", cells.ORDINAL, "The greatest"),
    _column("Daily rate", cells.AMOUNT, "What a contractor costs for one shift"),
)

WEIGHTS = _list(
    "Level",
    _name("Trade", "From the Resources sheet", OF_RESOURCE),
    _column("Weight", cells.POSITIVE, "What a change of one counts for, against the other trades", 1.0),
)

LOW, HIGH = "Optimistic (h)", "Pessimistic (h)"
DOUBTS = _list(
    "Risk",
    _name("Operation", "As Order/Operation", OF_OPERATION),
    _column(LOW, cells.HOURS, "Its duration if all goes well. The plan's own is the most likely."),
    _column(HIGH, cells.HOURS, "Its duration if all goes badly"),
    _column("Note", cells.TEXT, "Why it is in doubt"),
)

USUAL_OVERTIME_PRICE, USUAL_HIRE_PRICE = 1.5, 2.5  # times a normal hour's, for tables that are filled from the plan
EXTRA = _list(
    "Extra capacity",
    _name("Resource", "From the Resources sheet", OF_RESOURCE),
    _column("Overtime price", cells.AMOUNT, "For one hour; blank counts as 1", 1.0),
    _column("Most overtime (h)", cells.HOURS, "In one period; blank for any amount", math.inf),
    _column("Subcontract price", cells.AMOUNT, "For one hour; blank where nothing can be subcontracted"),
    _column("Most subcontract (h)", cells.HOURS, "In one period; blank for any amount", math.inf),
)
ORDER_WINDOWS = _list(
    "Order windows",
    _name("Order", "From the Orders sheet", OF_ORDER),
    _column("Earliest start", cells.MOMENT, "Beside the order's own"),
    _column("Latest finish", cells.CLOSING_MOMENT, "In place of the order's Due"),
    _column("Weight", cells.AMOUNT, "What it counts for while it is in progress; blank for its labour hours"),
)

MEANS = _list(
    "Means",
    _name("Resource", "A crew, machine or firm", _MAYBE_RESOURCE),
    _column("Amount", cells.AMOUNT, "How much there is of it, such as days in the season", required=True),
    naming=Naming("resource"),
)
KINDS = _list(
    "Kinds of work",
    _name("Work", "A kind of work, best with its unit"),
    _column("Unit value", cells.AMOUNT, "What one unit earns", required=True),
    _column("Demand", cells.AMOUNT, "The most that clients want; blank for any amount", math.inf),
    naming=Naming("kind of work"),
)
OUTPUTS = _list(
    "Outputs",
    _name_from(MEANS, "Resource"),
    _name_from(KINDS, "Work"),
    _column("Output", cells.AMOUNT, "The units of this work that one unit of the resource does", required=True),
    identity=2,
)
ORDER_BOOK = _list(
    "Order book",
    _name("Order", "A client's order. It has one row for each kind of work.", _MAYBE_ORDER),
    _name_from(KINDS, "Work"),
    _column("Quantity", cells.AMOUNT, "The units that it needs", required=True),
    _column("Accepted", cells.YES_OR_NO, "Yes, in any of its rows, once it is promised", False),
    identity=2,
)

AVAILABLE = _list(
    "Available",
    _name("Resource", "A trade, machine or budget", _MAYBE_RESOURCE),
    _column(
        "By period",
        cells.AMOUNTS,
        "What each period has, as 10; 10; 8. A short list's last figure holds on.",
        required=True,
    ),
    _column("Idle cost", cells.AMOUNT, "Of one unit that stands idle for a period", 0.0),
    naming=Naming("resource"),
)
JOB_TYPES = _list(
    "Job types",
    _name("Job", "A job, or a type of which several may be done", _MAYBE_ORDER),
    _column(
        "Weight",
        cells.SIGNED_AMOUNTS,
        "The points that doing one is worth; or by the period of its start, as 9; 8; 6",
        (1.0,),
    ),
    _column("Loss a period (%)", cells.PERCENT, "Of that weight, for each period that it starts after the first", 0.0),
    _column("First period", cells.ORDINAL, "The earliest in which it can start", 1),
    _column("Last period", cells.ORDINAL, "The latest in which it can end"),
    _column("Least", cells.HEAD_COUNT, "So many must be done", 0),
    _column("Most", cells.HEAD_COUNT, "No more may be; blank for any number", math.inf),
    _column("Fixed start", cells.ORDINAL, "For a job with a fixed date: its period. It is taken out first."),
    naming=Naming("job"),
)
JOB_NEEDS = _list(
    "Job needs",
    _name_from(JOB_TYPES, "Job"),
    _name_from(AVAILABLE, "Resource"),
    _column("By period", cells.AMOUNTS, "What one job needs in its first, second and later periods", required=True),
    identity=2,
)

NODES = _list(
    "Nodes",
    _name("Node", "A place"),
    _column("Surplus", cells.SIGNED_AMOUNT, "What it has to give; negative for what it needs"),
    _column("Potential", cells.SIGNED_AMOUNT, "For a flow: a pressure that is given, in place of the surplus"),
    naming=Naming("node"),
)
_ENDS = (_name_from(NODES, "From"), _name_from(NODES, "To"))
_COST, _CAPACITY, _RESISTANCE = (
    _column("Cost", cells.AMOUNT, "For each unit that goes this way"),
    _column("Capacity", cells.AMOUNT, "The most that can; blank for any amount", math.inf),
    _column("Resistance", cells.POSITIVE, "The fall in pressure for each unit of flow"),
)
ROUTES = _list(
    "Arcs",
    *_ENDS,
    replace(_COST, required=True),
    _CAPACITY,
    replace(_RESISTANCE, kind=cells.AMOUNT),
    identity=0,
)
CONDUCTORS = _list("Arcs", *_ENDS, replace(_RESISTANCE, required=True), _COST, _CAPACITY, identity=0)
# Nodes and Arcs with only the columns that a transfer uses.
PLACES, WAYS = replace(NODES, columns=NODES.columns[:2]), replace(ROUTES, columns=ROUTES.columns[:4])
# A flow that spreads has sheets of its own, so that a plan can hold both networks. Without them it reads the two above.
JUNCTIONS = _list(
    "Flow junctions",
    _name("Junction", "Where pipes meet or end"),
    _column("Inflow", cells.SIGNED_AMOUNT, "What is fed in here; negative for what is drawn off"),
    _column("Pressure", cells.SIGNED_AMOUNT, "Where it is known, in place of the inflow"),
    naming=Naming("junction"),
)
PIPES = _list(
    "Flow pipes",
    *(_name_from(JUNCTIONS, "From"), _name_from(JUNCTIONS, "To"), replace(_RESISTANCE, required=True)),
    identity=0,
)

FIRST, LATER, EITHER = "<", ">", "="
_SIGNS = {FIRST: 1.0, "p": 1.0, LATER: 0.0, EITHER: 0.5, "f": 0.5, "½": 0.5, "1/2": 0.5}


def _score(cell: Cell) -> float:
    if folded(cell) in _SIGNS:
        return _SIGNS[folded(cell)]
    try:
        if (share := cells.PERCENT.read(cell) / (100 if "%" in as_text(cell) else 1)) <= 1:
            return float(share)
    except CellError:
        pass
    raise CellError("is not <, > or =, nor a number from 0 to 1")


def sign_of(score: float) -> Cell:
    return {1.0: FIRST, 0.0: LATER, 0.5: EITHER}.get(score, round(score, 6))


PREFERENCE = Kind(_score, sign_of)


_JOB, _CREW = _name("Job", "An order, an operation or any other job", _MAYBE_WORK), _name("Crew", "Who may do a job")
PREFERENCES = MatrixTable("Preferences", _JOB, _JOB, PREFERENCE)
CHANGEOVERS = MatrixTable("Changeovers", _JOB, _JOB, cells.HOURS)
QUALIFICATIONS = MatrixTable("Qualifications", _CREW, _JOB, cells.TICK)
COSTS = MatrixTable("Costs", _CREW, _JOB, cells.SIGNED_AMOUNT)
PAIRS = _list("Pairs", _CREW, _JOB, _name("Rule", "Force or Forbid"), identity=0)
FLOW_LINE = MatrixTable(
    "Flow line",
    _name("Site", "In any order", _MAYBE_ORDER),
    _name("Trade", "In working order", _MAYBE_RESOURCE),
    cells.AMOUNT,
)
SUPPLY_AND_DEMAND = MatrixTable(
    "Supply and demand", _name("Source", "A place that gives"), _name("Destination", "A place that needs"), cells.AMOUNT
)

STUDY_LISTS = (
    *(STUDY_SETTINGS, TRADES, WEIGHTS, DOUBTS, EXTRA, ORDER_WINDOWS, MEANS, KINDS, OUTPUTS, ORDER_BOOK),
    *(TRAININGS, AVAILABLE, JOB_TYPES, JOB_NEEDS, NODES, ROUTES, PAIRS),  # CONDUCTORS is the sheet of ROUTES
    *(JUNCTIONS, PIPES),
)
STUDY_MATRICES = (PREFERENCES, CHANGEOVERS, QUALIFICATIONS, COSTS, FLOW_LINE, SUPPLY_AND_DEMAND)
# A workbook with one of these needs no Plan, Orders or Operations.
_STANDING_ALONE: tuple[Table | MatrixTable, ...] = (*STUDY_MATRICES, MEANS, JOB_TYPES, NODES, ROUTES, JUNCTIONS)


def is_sheet_of(name: str, kind: str) -> bool:
    """Several people's Preferences are told apart by what follows that word."""
    return folded(name) == folded(kind) or (kind == "Preferences" and folded(name).startswith("preferences"))


def is_study_sheet(name: str) -> bool:
    return any(is_sheet_of(name, table.sheet) for tables in (STUDY_LISTS, STUDY_MATRICES) for table in tables)


def holds_studies(sheets: Iterable[str]) -> bool:
    return any(is_sheet_of(name, table.sheet) for name in sheets for table in _STANDING_ALONE)
