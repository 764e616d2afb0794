"""Everything that the views draw from, worked out once for each state of the plan and off the window's thread."""

from collections import defaultdict
from functools import cached_property, lru_cache

import numpy as np

from wrenchplan.analysis.load import loads, reserves_of
from wrenchplan.checks.sizes import too_many_own_shifts, too_many_pauses
from wrenchplan.model.backlog import Backlog, Dependency, finish_of
from wrenchplan.model.clock import DAY, LONGEST_PERIOD, WEEK, Clock
from wrenchplan.model.figures import figures_of, placed_span, stop_spans, stopped_times, workability_of
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.roster import Roster, teams_of
from wrenchplan.model.timeline import Steps, Timeline
from wrenchplan.model.working_time import WorkingTime

SKELETON_SHARE = 0.2  # of the most people who are ever on duty


class Overview:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.backlog = backlog = Backlog(plan)
        self.clock = backlog.clock
        self.spans = backlog.spans(plan.schedule)
        self.figures = figures_of(backlog, self.spans)
        self.last_minute = min(max(0, self.clock.end or 0, finish_of(self.spans)) or WEEK, LONGEST_PERIOD)
        self.first_minute = max(min([0, *(start for start, _ in self.spans.values())]), -WEEK)
        self.timeline = Timeline(backlog, self.last_minute + (DAY if self.clock.end else WEEK))
        if too_many_pauses(self.timeline, self.spans):  # nothing is drawn, and the checks say why
            self.spans = {}
        self.loads = loads(self.timeline, self.spans, self.clock.end or self.last_minute)
        self.workability = workability_of(self.timeline, self.spans)
        self.due = {
            name: self.clock.closing(order.due)
            for name, order in backlog.orders.items()
            if order.due and any(task.to_do for task in backlog.tasks_of[name])
        }
        self.due_spans = {
            name: placed_span([t.key for t in backlog.tasks_of[name] if t.to_do], self.spans) for name in self.due
        }
        self.is_scheduled = bool(self.spans or plan.schedule.reasons)
        missed = (*self.workability.urgent_left_out, *self.workability.late_orders)
        self.troubled = tuple(dict.fromkeys(missed if self.is_scheduled else ()))  # the orders that the headline counts
        self.late = set(self.workability.late_orders if self.is_scheduled else ())
        self.late |= {name for name, span in self.due_spans.items() if span and span[1] > self.due[name]}
        self.stop_spans = stop_spans(backlog, self.spans)
        self.stops_of = dict(grouped_by(backlog.stops, lambda stop: stop.order))
        self.stopped = stopped_times(backlog, self.spans)
        windows = () if too_many_own_shifts(backlog) else plan.windows
        self.released = {one.tag: self.timeline.released(one.tag) for one in windows if one.tag}
        self.reserves = reserves_of(self.timeline, self.spans)
        self.has_milestones = any(start == finish for start, finish in self.spans.values())
        self.has_break_ins = any(order.break_in for order in plan.orders)
        self.on_shift, self.on_full_shift = self._shifts()
        self.links_of: dict[str, list[Dependency]] = defaultdict(list)
        for link in backlog.dependencies:
            self.links_of[link.before].append(link)
            self.links_of[link.after].append(link)
        self.teams, minute = teams_of(plan), self.clock.minute
        self.baseline = {
            one.key: (minute(one.start), minute(one.finish)) for one in plan.baseline if one.start and one.finish
        }

    @cached_property
    def roster(self) -> Roster:
        """Slow for a large plan, and so for background work alone."""
        return Roster(self.timeline, self.spans).with_turns()

    def _shifts(self) -> tuple[WorkingTime, WorkingTime]:
        """When anybody is on duty, and when more than a skeleton crew is. With no trades, the plan's calendar says."""
        trades = [self.timeline.own_capacity(trade) for trade in self.backlog.trades]
        if not any(trade.values.any() for trade in trades):
            return self.timeline.calendar(), self.timeline.calendar()
        edges = np.unique(np.concatenate([trade.edges for trade in trades]))
        people = Steps(edges, np.sum([trade.at(edges[:-1]) for trade in trades], axis=0))
        return people.where(people.values > 0), people.where(people.values > people.values.max() * SKELETON_SHARE)

    def windows_of(self, tag: str) -> WorkingTime | None:
        """When a TAG may be stopped; None where any time will do."""
        return self.released.get(self.timeline.governing_tag(tag) or "")

    def due_words(self, order: str) -> str:
        return self.clock.closing_words(self.due[order]).removesuffix(" 24:00")

    def short_moment(self, minute: int, closing: bool = False) -> str:
        """Such as "Tue 08:00" in a weekly plan, with as much of the date as a longer one needs."""
        return _short_moment(self.clock, (self.last_minute - self.first_minute) // WEEK, minute, closing)


@lru_cache(maxsize=2000)
def _short_moment(clock: Clock, weeks: int, minute: int, closing: bool) -> str:
    weekday, *date, time = (clock.closing_words(minute) if closing else clock.words(minute)).split()
    day = [part for part in date[:2] if part.isdigit()]
    return " ".join((weekday, *(() if weeks < 1 else day if weeks < 4 else date), time))
