"""What the plan knows of a study's jobs, which may be its orders, its operations or neither."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import TO_DO, Order, Status
from wrenchplan.model.results import ResultTable


class JobFacts(NamedTuple):
    title: str = ""
    priority: int = Order().priority
    tag: str = ""
    is_started: bool = False
    due: datetime | None = None
    fixed_start: datetime | None = None

    @property
    def urgency(self) -> tuple[int, bool, datetime]:
        """The most urgent sorts first."""
        return self.priority, not self.is_started, self.due or datetime.max


Facts = Mapping[str, JobFacts]


def job_facts(plan: Plan, names: Iterable[str]) -> dict[str, JobFacts]:
    wanted, found = set(names), {}
    orders, has_steps = {order.id: order for order in plan.orders}, any("/" in name for name in wanted)
    work = grouped_by((one for one in plan.operations if one.order in wanted), lambda one: one.order)
    steps = {one.key: one for one in plan.operations if one.key in wanted} if has_steps else {}
    for name in wanted:
        step = steps.get(name)
        if order := orders.get(step.order if step else name):
            own = [step] if step else work.get(name, [])
            is_started = any(one.status is Status.STARTED for one in own) or (
                not step and order.status is Status.STARTED
            )
            fixed = min((one.fixed_start for one in own if one.fixed_start and one.status in TO_DO), default=None)
            title = (step and step.description) or order.description
            found[name] = JobFacts(title, order.priority, order.tag, is_started, order.due, fixed)
    return found


def with_facts(table: ResultTable, facts: Facts) -> ResultTable:
    """With each job's title and priority after the column Job, where the plan has any."""
    if not facts:
        return table
    at = table.headings.index("Job") + 1
    own = (facts.get(str(row[at - 1])) for row in table.rows)
    rows = [
        (*row[:at], *((one.title, one.priority) if one else (None, None)), *row[at:])
        for row, one in zip(table.rows, own, strict=True)
    ]
    return ResultTable(table.title, (*table.headings[:at], "Title", "Priority", *table.headings[at:]), rows)


def urgency_levels(jobs: Sequence[str], facts: Facts) -> list[int]:
    """For each job, from 0 for the most urgent."""
    own = [facts.get(job, JobFacts()).urgency for job in jobs]
    level = {urgency: n for n, urgency in enumerate(sorted(set(own)))}
    return [level[urgency] for urgency in own]
