"""Windows: a stop lies wholly within the time for which production releases its TAG."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import listed
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.scheduling.constraints.constraint import Constraint, each_its_own_kind, with_fields
from wrenchplan.scheduling.constraints.stops import stop_ops, stops_of
from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.calendars import finish_of
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import NOWHERE, Ints

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


@inlined
def last_unreleased(instance: Instance, stop: int, first: int, end: int) -> int:
    """If some of these slots lie outside the windows: the slot before the window that follows them. Else NOWHERE."""
    running, released = instance.stops[stop].running, instance.stops[stop].released
    if released == NOWHERE or first >= end or instance.worked[running, first] == instance.worked[running, end]:
        return NOWHERE
    last = instance.slots[running, instance.worked[running, end] - 1]
    return instance.slots[released, instance.worked[released, last]] - 1


@inlined
def is_outside_windows(instance: Instance, op: int, k: int) -> bool:
    """Whether a start in this working slot would take the operation itself outside its windows."""
    if instance.ops[op].stop == NOWHERE:
        return False
    start = instance.slots[instance.ops[op].calendar, k]
    return last_unreleased(instance, instance.ops[op].stop, start, finish_of(instance, op, start)) != NOWHERE


class Windows(Constraint):
    is_about_one_operation = False

    def ties(self, backlog: Backlog) -> Iterable[Sequence[str]]:
        governed = {window.tag for window in backlog.plan.windows}
        return [stop.operations for stop in backlog.stops if governed.intersection(backlog.tag_tree.lineage(stop.tag))]

    def calendars(self, timeline: Timeline) -> Iterable[WorkingTime]:
        tags = (
            tag for tag in dict.fromkeys(stop.tag for stop in timeline.backlog.stops) if timeline.governing_tag(tag)
        )
        return [works for tag in tags for works in (timeline.released(tag), timeline.unreleased(tag))]

    def encode(self, encoding: Encoding) -> dict[str, Any]:
        timeline = encoding.timeline
        for record, stop in zip(encoding.stops, stops_of(encoding), strict=True):
            if timeline.governing_tag(stop.tag):
                record["released"] = encoding.calendar_number(timeline.released(stop.tag))
                record["running"] = encoding.calendar_number(timeline.unreleased(stop.tag))
                encoding.ops["ruled"][[encoding.structure.number[key] for key in stop.operations]] = 1
        return {}

    def kinds(self, instance: Instance) -> Ints:
        return each_its_own_kind(np.isin(instance.ops["stop"], np.flatnonzero(instance.stops["released"] != NOWHERE)))

    def add_to_model(self, variables: Variables) -> None:
        """As much time outside the windows lies before each of a stop's operations, so none lies between them."""
        instance, model = variables.instance, variables.model
        for stop in np.unique(instance.ops["stop"][list(variables.choices)]).tolist():
            if stop != NOWHERE and instance.stops["released"][stop] != NOWHERE:
                outside = instance.worked[instance.stops["running"][stop]].astype(np.int64)
                same = model.new_int_var(0, int(outside[-1]), "")
                for op in variables.may_be_placed(stop_ops(instance, stop)):
                    model.add(same == variables.at_start(op, outside)).only_enforce_if(variables.when(op))

    def lifted(self, instance: Instance) -> Instance | None:
        stops = with_fields(instance.stops, released=NOWHERE)
        return instance._replace(stops=stops) if self.kinds(instance).any() else None

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        timeline, tag = encoding.timeline, encoding.tasks[op].stopped_tag
        clock, windows = timeline.backlog.clock, timeline.released(tag).stretches()
        when = listed([f"from {clock.words(start)} to {clock.closing_words(end)}" for start, end in windows], 2)
        return f"{timeline.governing_tag(tag)} is released only {when}, and beside the other work it does not fit then"
