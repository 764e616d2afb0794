"""Step one: the orders as activities, each with its hours, its greatest share of a period, and its links."""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from wrenchplan.model.backlog import Task
from wrenchplan.model.clock import HOUR
from wrenchplan.model.graph import forward_order, knots
from wrenchplan.model.pacing import give_way
from wrenchplan.model.timeline import Numbers
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.medium_term.cutting import HAIR, chains, parts_of
from wrenchplan.studies.medium_term.inputs import Outlook


class Activities(NamedTuple):
    """Every link leads to a higher number."""

    tasks: list[list[Task]]  # each after its predecessors
    hours: Values  # by activity and resource
    most_share: Values
    links: Numbers  # pairs

    @property
    def least_periods(self) -> Numbers:
        return np.array([math.ceil(1 / share - HAIR) for share in self.most_share.tolist()], np.int64)


def activities_of(outlook: Outlook, keys: Collection[str]) -> Activities:
    timeline, backlog = outlook.timeline, outlook.timeline.backlog
    number = {key: n for n, key in enumerate(keys)}
    links = [link for link in backlog.dependencies if link.before in number and link.after in number]
    tasks, arcs = [backlog.tasks[key] for key in keys], [(number[link.before], number[link.after]) for link in links]
    minutes = [task.minutes for task in tasks]
    for link in links:
        minutes[number[link.before]] = max(minutes[number[link.before]], tasks[number[link.before]].minutes + link.lag)
    # A length is a share of the working time that the operation has in a period.
    lengths = [minutes[n] * outlook.periods / max(1, timeline.of(task).total) for n, task in enumerate(tasks)]
    turn, order = forward_order(len(tasks), arcs), [task.order.id for task in tasks]
    crossings, apart = _crossings(order, arcs, turn), set[str]()
    while True:
        groups = [(name, crossings[n] if name in apart else 0) for n, name in enumerate(order)]
        part = _parts(groups, lengths, arcs, outlook.chain_share)
        between = list(dict.fromkeys((part[a], part[b]) for a, b in arcs if part[a] != part[b]))
        knot = knots(len(tasks), between)
        if not (tangled := {order[a] for a, b in between if knot[a] == knot[b]}):
            break
        apart |= tangled  # orders that wait for each other are cut wherever another one comes in
    place = {leader: n for n, leader in enumerate(n for n in forward_order(len(tasks), between) if part[n] == n)}
    longest = chains(lengths, [(a, b) for a, b in arcs if part[a] == part[b]])
    column = {resource: n for n, resource in enumerate(outlook.resources)}
    members: list[list[Task]] = [[] for _ in place]
    hours, chain = np.zeros((len(place), len(column))), np.full(len(place), outlook.chain_share)
    for n in turn:
        own = place[part[n]]
        members[own].append(tasks[n])
        chain[own] = max(chain[own], longest[n] - HAIR)
        for amount, resource in (need for need in tasks[n].operation.needs if need.resource in column):
            hours[own, column[resource]] += amount * tasks[n].minutes / HOUR
    pairs = np.array(sorted((place[a], place[b]) for a, b in between), np.int64).reshape(-1, 2)
    return Activities(members, hours, outlook.chain_share / chain, pairs)


def _crossings(order: list[str], arcs: list[tuple[int, int]], turn: list[int]) -> list[int]:
    """The most links between orders on any path to each operation."""
    found, position = [0] * len(order), {node: n for n, node in enumerate(turn)}
    for tail, head in sorted(arcs, key=lambda arc: position[arc[0]]):
        found[head] = max(found[head], found[tail] + (order[tail] != order[head]))
    return found


def _parts(group: list[tuple[str, int]], lengths: list[float], arcs: list[tuple[int, int]], limit: float) -> list[int]:
    nodes: dict[tuple[str, int], dict[int, int]] = defaultdict(dict)
    inside, part = defaultdict(list), [0] * len(group)
    for n, name in enumerate(group):
        nodes[name][n] = len(nodes[name])
    for tail, head in (arc for arc in arcs if group[arc[0]] == group[arc[1]]):
        inside[group[tail]].append((nodes[group[tail]][tail], nodes[group[tail]][head]))
    for name, own in nodes.items():
        give_way()
        members = list(own)
        for n, leader in zip(members, parts_of([lengths[n] for n in members], inside[name], limit), strict=True):
            part[n] = members[leader]
    return part
