"""Hard j120 instances as they are, and with one rule that leaves their best length as it is."""

import csv
from dataclasses import replace
from statistics import mean

from tests.benchmarks.common import arguments
from tests.benchmarks.projects import project_plan, read_project
from tests.builders import at, op
from wrenchplan import schedule
from wrenchplan.model.records import Limit, Order, Rule, RuleKind, Tag

INSTANCES, SECONDS, THREADS = 14, 5, 2


def with_deadline(plan):
    return replace(plan, orders=(*plan.orders[:-1], replace(plan.orders[-1], deadline=at(5000))))


def with_pin(plan):
    """The first operation is the project's start, and takes no time."""
    return replace(plan, operations=(replace(plan.operations[0], fixed_start=at(0)), *plan.operations[1:]))


def with_rule(plan):
    """Between two operations that are linked anyway."""
    link = plan.links[len(plan.links) // 2]
    return replace(plan, rules=(Rule(RuleKind.NOT_TOGETHER, (link.before, link.after)),))


def with_limit(plan):
    orders = tuple(replace(order, tag="Area") if n % 3 == 0 else order for n, order in enumerate(plan.orders))
    limit = Limit("Area", plan.resources[0].name, maximum=plan.resources[0].capacity)
    return replace(plan, orders=orders, tags=(Tag("Area"),), limits=(limit,))


def with_start_together(plan):
    """Of the project's start and a new milestone. This one takes the general path."""
    rule = Rule(RuleKind.START_TOGETHER, (plan.orders[0].id, "New"))
    orders, operations = (*plan.orders, Order("New")), (*plan.operations, op("New", 0))
    return replace(plan, orders=orders, operations=operations, rules=(rule,))


CHANGES = {
    "plain": replace,
    "deadline": with_deadline,
    "pin": with_pin,
    "not-together": with_rule,
    "limit": with_limit,
    "start-together": with_start_together,
}


def hardest(folder):
    """Those whose best known length is furthest from its bound."""
    with (folder / "bounds.csv").open(newline="") as file:
        rows = sorted(csv.DictReader(file), key=lambda row: int(row["lower"] or 0) / int(row["upper"]))
    return [(project_plan(*read_project(folder / row["instance"])), int(row["upper"])) for row in rows[:INSTANCES]]


def main():
    parser = arguments(__doc__)
    parser.add_argument("changes", nargs="*", default=list(CHANGES))
    options = parser.parse_args()
    plans = hardest(options.shared / "benchmarks" / "j120")
    for name in options.changes:
        results = ((schedule(CHANGES[name](plan), time_limit=SECONDS, threads=THREADS), best) for plan, best in plans)
        print(f"{name}: {mean(result.makespan_hours / best - 1 for result, best in results):.2%}", flush=True)


if __name__ == "__main__":
    main()
