"""The example plans that ship with the product."""

from dataclasses import replace
from datetime import date
from importlib.resources import files
from importlib.resources.abc import Traversable

from wrenchplan.files.wplan import plan_from_wplan
from wrenchplan.model.plan import Plan, new_plan
from wrenchplan.model.problems import PlanError
from wrenchplan.model.words import listed

EXAMPLES = {
    "week": "A week at a chemical plant, with stops, windows and more work than fits",
    "shutdown": "A boiler shutdown on two shifts, to be as short as possible",
    "people": "The same week with its people, crews, other trades and qualifications",
    "year": "A small factory's preventive routines, bunched in January and July",
    "template": "A blank workbook for next week, with help on each heading",
}
_SHARED = dict.fromkeys(("capacity", "flow-line", "portfolio"), "order-book")
# The files of these hold only their own sheets.
_BASED_ON = {**dict.fromkeys(("crew-size", "level", "risk"), "shutdown"), "training": "people"}


def example(name: str) -> Plan:
    """A built-in example, not yet scheduled: "week", "shutdown", "people", "year", "template", or a study's name."""
    if name == "template":
        return new_plan(date.today())
    stems = {file.name.removesuffix(".wplan") for file in _folder().iterdir()} - set(_SHARED.values())
    if name not in (known := [*EXAMPLES, *sorted(stems - EXAMPLES.keys() | _SHARED.keys())]):
        raise PlanError.about_file(name, "unknown-example", f"there is no such example; there are {listed(known, 20)}")
    plan = _read(_SHARED.get(name, name))
    return replace(_read(_BASED_ON[name]), other_sheets=plan.other_sheets) if name in _BASED_ON else plan


def _folder() -> Traversable:
    return files("wrenchplan_resources") / "examples"


def _read(stem: str) -> Plan:
    return plan_from_wplan((_folder() / f"{stem}.wplan").read_bytes(), stem)
