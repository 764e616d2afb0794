"""The example plans that ship with the product."""

from importlib.resources import files

from wrenchplan.files.wplan import plan_from_wplan
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError

EXAMPLES = {
    "week": "A week at a chemical plant, with more work than fits",
    "shutdown": "A boiler shutdown on two shifts, to be as short as possible",
}


def example(name: str) -> Plan:
    """A built-in example, not yet scheduled: "week" or "shutdown"."""
    if name not in EXAMPLES:
        raise PlanError.about_file(name, "unknown-example", f"there is no such example; choose {' or '.join(EXAMPLES)}")
    return plan_from_wplan((files("wrenchplan_resources") / "examples" / f"{name}.wplan").read_bytes(), name)
