"""The part of the kernel's arrays that does not depend on the clock: who waits for whom, and who goes with whom."""

from collections import defaultdict
from collections.abc import Collection, Iterable

import numpy as np

from wrenchplan.model.backlog import Backlog, Dependency, Group
from wrenchplan.model.records import LinkType, RuleKind
from wrenchplan.scheduling.constraints import CONSTRAINTS
from wrenchplan.scheduling.instance.grouping import grouped
from wrenchplan.scheduling.kernel import arrays
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, Lists, ranges, records


class Structure:
    def __init__(self, backlog: Backlog, left_out: Collection[str]) -> None:
        """`left_out` must hold, with each operation, all those that cannot be scheduled without it."""
        self.backlog = backlog
        tasks = [task for task in backlog.tasks.values() if task.to_do and task.key not in left_out]
        number = {task.key: n for n, task in enumerate(tasks)}
        self.dependencies = list(self._binding(number))
        groups = self._groups(number)
        arcs = [(number[link.before], number[link.after]) for link in self.dependencies]
        tied = [[number[key] for key in keys if key in number] for rule in CONSTRAINTS for keys in rule.ties(backlog)]
        of_order = defaultdict(list)
        for n, task in enumerate(tasks):
            of_order[task.order.id].append(n)
        several = [ops for ops in of_order.values() if len(ops) > 1]
        grouping = grouped(len(tasks), arcs, tied, several, backlog.plan.settings.partial_orders)

        self.tasks = [tasks[n] for n in grouping.order]
        self.number = {task.key: n for n, task in enumerate(self.tasks)}
        self.ranks = sorted({backlog.ranks[order] for order in of_order})
        rank_number = {rank: n for n, rank in enumerate(self.ranks)}
        order_number = {order: n for n, order in enumerate(name for name in backlog.orders if name in of_order)}
        self.lists = Lists()
        self.ops = records(
            arrays.OP,
            len(tasks),
            block=grouping.block,
            job=grouping.job,
            order=[order_number[task.order.id] for task in self.tasks],
            rank=[rank_number[backlog.ranks[task.order.id]] for task in self.tasks],
            labour=[task.labour_minutes for task in self.tasks],
            promised=NOWHERE,
            stop=NOWHERE,
            fixed=[task.fixed is not None for task in self.tasks],
        )
        dues = (backlog.orders[order].due for order in order_number)
        self.orders = records(
            arrays.ORDER,
            len(order_number),
            ops=self.lists.add(
                list(zip(self.ops["order"].tolist(), range(len(tasks)), strict=True)), len(order_number)
            ),
            due=[backlog.clock.closing(due) if due else FAR for due in dues],
            rank=[rank_number[backlog.ranks[order]] for order in order_number],
            urgent=[backlog.ranks[order].is_urgent for order in order_number],
            started=[not backlog.ranks[order].waiting for order in order_number],
            pinned=[order in backlog.pinned_orders for order in order_number],
        )
        self._add_rules_and_blocks(groups)
        self._add_jobs(np.array(grouping.unit, np.int64))

    def _binding(self, included: Collection[str]) -> Iterable[Dependency]:
        for link in self.backlog.dependencies:
            if link.after in included:
                yield link
                # A shorter overlap keeps the order of starts by itself.
                if self.backlog.keeps_start_order(link) and -link.lag == self.backlog.tasks[link.before].minutes:
                    yield link._replace(type=LinkType.SS, lag=0)

    def _groups(self, included: Collection[str]) -> list[Group]:
        groups = []
        for group in self.backlog.groups:
            members = {n: [key for key in keys if key in included] for n, keys in zip(*group[2:], strict=True)}
            kept = {name: tuple(keys) for name, keys in members.items() if keys}
            if len(kept) > 1:
                groups.append(group._replace(names=tuple(kept), members=tuple(kept.values())))
        return groups

    def _add_rules_and_blocks(self, groups: list[Group]) -> None:
        block_of = self.ops["block"]
        blocks = int(block_of[-1]) + 1 if len(block_of) else 0

        def block_for(group: Group) -> int:
            """Start together rules come first, by block, so that a block's rules are a range."""
            return int(block_of[self.number[group.members[0][0]]]) if group.kind is RuleKind.START_TOGETHER else blocks

        self.groups = sorted(groups, key=block_for)
        members = [(rule, keys) for rule, group in enumerate(self.groups) for keys in group.members]
        inside = [(member, self.number[key]) for member, (_, keys) in enumerate(members) for key in keys]
        rule_of = [rule for rule, _ in members]
        self.members = records(arrays.MEMBER, len(members), ops=self.lists.add(inside, len(members)), rule=rule_of)
        self.rules = records(arrays.RULE, len(groups), members=ranges(rule_of, len(groups)))
        rule_blocks = list(map(block_for, self.groups))
        self.blocks = records(arrays.BLOCK, blocks, ops=ranges(block_of, blocks), rules=ranges(rule_blocks, blocks))

    def _add_jobs(self, unit_of: Ints) -> None:
        job_of = self.ops["job"].tolist()
        count = job_of[-1] + 1 if job_of else 0
        arcs = {(job_of[self.number[link.before]], job_of[self.number[link.after]]) for link in self.dependencies}
        arcs = {(before, after) for before, after in arcs if before != after}
        first, end = ranges(job_of, count)
        self.jobs = records(
            arrays.JOB,
            count,
            ops=(first, end),
            blocks=ranges(self.ops["job"][self.blocks["ops"]], count),
            before=self.lists.add([(after, before) for before, after in arcs], count),
            rank=np.minimum.reduceat(self.ops["rank"], first),
            pinned=np.maximum.reduceat(self.ops["fixed"], first),
            unit=unit_of[first],
        )
        units = int(unit_of.max(initial=NOWHERE)) + 1
        self.units = records(arrays.UNIT, units, ops=ranges(unit_of, units), jobs=ranges(unit_of[first], units))
