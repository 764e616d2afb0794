"""wrenchplan convert"""

from argparse import Namespace
from pathlib import Path

from wrenchplan.checks.plan_check import check, is_bad_input
from wrenchplan.cli.output import DONE, give, tell
from wrenchplan.files.formats import load, output_format, save
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, errors_among
from wrenchplan.model.words import counted


def run(options: Namespace) -> int:
    output_format(options.output)
    return write(options, load_sound(options.file))


def load_sound(path: Path) -> Plan:
    """Refuses bad data. A schedule that breaks rules is allowed, and flagged."""
    plan = load(path)
    problems = check(plan)
    if any(map(is_bad_input, problems)):
        raise PlanError(errors_among(problems))
    tell(problems)
    return plan


def write(options: Namespace, plan: Plan) -> int:
    save(plan, options.output)
    orders, operations = len(plan.orders), len(plan.operations)
    text = f"{counted(orders, 'order')} with {counted(operations, 'operation')} written to {options.output}"
    give(options, {"output": str(options.output), "orders": orders, "operations": operations}, text)
    return DONE
