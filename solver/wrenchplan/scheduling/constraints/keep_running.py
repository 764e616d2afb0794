"""Keep running: enough of a rule's TAGs run in every slot, unless a TAG above them all is stopped."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.words import listed
from wrenchplan.scheduling.constraints.constraint import Constraint, each_its_own_kind, with_fields
from wrenchplan.scheduling.constraints.stops import is_uncovered, stop_ops, stops_of
from wrenchplan.scheduling.kernel.arrays import STANDBY, Instance, State
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Ints, records

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Expression, Span, Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


@inlined
def last_uncovered(instance: Instance, state: State, number: int, first: int, end: int) -> int:
    """The last of these slots in which the stop would break a rule, or NOWHERE."""
    stop = instance.stops[number]
    for slot in range(end - 1, first - 1 if stop.standbys < stop.standbys_end else end, -1):
        for n in range(stop.standbys, stop.standbys_end):
            rule, more = instance.standbys[instance.lists[n]], 0
            for m in range(stop.rows, stop.rows_end):
                row = instance.lists[m]
                more += rule.rows <= row < rule.rows_end and state.tallies[row, slot] == 0
            if more and is_uncovered(instance, state, instance.lists[n], slot, more):
                return slot
    return NOWHERE


def resting_jobs(instance: Instance) -> NDArray[np.bool_]:
    """Flags the jobs whose stop makes a rule rest, so that other work may depend on them."""
    stops, flags = instance.stops, np.zeros(len(instance.jobs), bool)
    for stop in np.flatnonzero(stops["rows"] < stops["rows_end"]).tolist():
        if np.isin(instance.lists[stops["rows"][stop] : stops["rows_end"][stop]], instance.standbys["rows_end"]).any():
            flags[instance.ops["job"][stop_ops(instance, stop)]] = True
    return flags


def _rows_of(backlog: Backlog) -> dict[str, list[tuple[int, int]]]:
    """For each stopped TAG: its rules, and in each the members that it stops or, after them, the place of its rest."""
    places, above = defaultdict(list), defaultdict(list)
    for rule, standby in enumerate(backlog.standbys):
        for n, member in enumerate(standby.members):
            places[member].append((rule, n))
        for tag in standby.above_all:
            above[tag].append((rule, len(standby.members)))
    tags, lineage = {stop.tag for stop in backlog.stops}, backlog.tag_tree.lineage
    return {tag: [place for member in lineage(tag) for place in places[member]] + above[tag] for tag in tags}


class KeepRunning(Constraint):
    is_about_one_operation = False

    def ties(self, backlog: Backlog) -> Iterable[Sequence[str]]:
        rows = _rows_of(backlog)
        return [stop.operations for stop in backlog.stops if rows[stop.tag]]

    def encode(self, encoding: Encoding) -> dict[str, Any]:
        rules, stops, rows_of = (
            encoding.timeline.backlog.standbys,
            stops_of(encoding),
            _rows_of(encoding.timeline.backlog),
        )
        sizes = np.array([len(rule.members) for rule in rules], np.int64)
        first = 2 * len({stop.tag for stop in stops}) + np.cumsum(sizes + 1) - sizes - 1
        places = [(n, rule, int(first[rule]) + row) for n, stop in enumerate(stops) for rule, row in rows_of[stop.tag]]
        table, add = encoding.stops, encoding.lists.add
        table["standbys"], table["standbys_end"] = add([(n, rule) for n, rule, _ in places], len(stops))
        table["rows"], table["rows_end"] = add([(n, row) for n, _, row in places], len(stops))
        encoding.ops["ruled"][np.isin(encoding.ops["stop"], [n for n, *_ in places])] = 1
        standbys = records(
            STANDBY,
            len(rules),
            rows=(first, first + sizes),
            most_stopped=(sizes - [rule.at_least for rule in rules]).clip(0),
            stops=add([(rule, n) for n, rule, _ in places], len(rules)),
        )
        return {"standbys": standbys}

    def kinds(self, instance: Instance) -> Ints:
        stops = instance.stops
        return each_its_own_kind(np.isin(instance.ops["stop"], np.flatnonzero(stops["rows"] < stops["rows_end"])))

    def add_to_model(self, variables: Variables) -> None:
        instance, stops = variables.instance, variables.instance.stops
        for first, rest, most, *listed_at in instance.standbys.tolist():
            ops_of = {stop: stop_ops(instance, stop) for stop in instance.lists[slice(*listed_at)].tolist()}
            if any(op in variables.subproblem.choices for ops in ops_of.values() for op in ops):
                stopping, resting = [], []
                for stop, ops in ops_of.items():
                    rows = instance.lists[stops["rows"][stop] : stops["rows_end"][stop]].tolist()
                    if (ops := variables.may_be_placed(ops)) and rest in rows:
                        resting.append(variables.span(ops, exactly=True))
                    elif ops:
                        stopping.append((variables.span(ops), [row for row in rows if first <= row < rest]))
                # A rule that is broken at all is so where a stop begins or a rest ends.
                for moment in [span.first for span, _ in stopping] + [span.last for span in resting]:
                    _hold_at(variables, moment, stopping, resting, most)

    def lifted(self, instance: Instance) -> Instance | None:
        standbys = with_fields(instance.standbys, most_stopped=FAR)
        return instance._replace(standbys=standbys) if self.kinds(instance).any() else None

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        backlog, tag = encoding.timeline.backlog, encoding.tasks[op].stopped_tag
        rules = [
            backlog.standbys[rule] for rule, n in _rows_of(backlog)[tag] if n < len(backlog.standbys[rule].members)
        ]
        kept = listed([f"{rule.at_least} of {listed(rule.members)}" for rule in dict.fromkeys(rules)])
        return (
            f"stops {tag}, and {kept} must keep running; that does not fit with the times at which its people are free"
        )


def _hold_at(
    variables: Variables, moment: Expression, stopping: list[tuple[Span, list[int]]], resting: list[Span], most: int
) -> None:
    model = variables.model
    is_stopped = {row: model.new_bool_var("") for _, rows in stopping for row in rows}
    for span, rows in stopping:
        is_before, is_after = model.new_bool_var(""), model.new_bool_var("")
        model.add(moment < span.first).only_enforce_if(is_before)
        model.add(moment >= span.last).only_enforce_if(is_after)
        model.add_bool_and([is_stopped[row] for row in rows]).only_enforce_if([span.present, ~is_before, ~is_after])
    rests = [model.new_bool_var("") for _ in resting]
    for span, is_inside in zip(resting, rests, strict=True):
        model.add_implication(is_inside, span.present)
        model.add(span.first <= moment).only_enforce_if(is_inside)
        model.add(moment < span.last).only_enforce_if(is_inside)
    model.add(sum(is_stopped.values()) <= most).only_enforce_if([~is_inside for is_inside in rests])
