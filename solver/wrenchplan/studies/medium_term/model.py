"""The variable-intensity model for some of the orders, within given windows and beside a given load."""

from typing import NamedTuple

import numpy as np

from wrenchplan.model.timeline import Numbers
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.exact import Program

TRACE = 1e-7  # a share below this is none


class Quarter(NamedTuple):
    """The whole problem. Each order's start costs `weights` for every period from then to its `due`."""

    hours: Values
    most_share: Values
    links: Numbers
    first: Numbers
    last: Numbers
    order: Numbers
    weights: Values
    due: Numbers
    capacity: Values
    prices: Values  # by kind of extra hours, and resource; the last kind is that of hours which cannot be had
    most: Values

    def mirrored(self) -> "Quarter":
        """With time running back, so that the latest start becomes the earliest finish."""
        end, due = self.capacity.shape[1] - 1, np.zeros_like(self.due)
        np.maximum.at(due, self.order, end - self.first)
        links, capacity = self.links[::-1, ::-1], self.capacity[:, ::-1]
        return self._replace(links=links, first=end - self.last, last=end - self.first, due=due, capacity=capacity)

    def extra_hours(self, shares: Values) -> Values:
        """By kind, resource and period: the cheapest first."""
        over = np.maximum(0, self.hours.T @ shares - self.capacity)
        bought = np.zeros((len(self.most), *self.capacity.shape))
        over[over < 1e-5] = 0
        resources = np.arange(len(over))
        for kind in np.argsort(self.prices, axis=0, kind="stable"):
            bought[kind, resources] = taken = np.minimum(over, self.most[kind, resources, None])
            over -= taken
        return bought

    def cost(self, shares: Values) -> float:
        return float((self.extra_hours(shares).sum(axis=2) * self.prices).sum())

    def in_progress(self, shares: Values) -> Values:
        """By order."""
        starts = np.full(len(self.due), shares.shape[1])
        np.minimum.at(starts, self.order, (shares > TRACE).argmax(axis=1))
        return np.asarray(self.weights * (self.due + 1 - starts))


def extents(shares: Values) -> tuple[Numbers, Numbers]:
    is_on = shares > TRACE
    return is_on.argmax(axis=1), shares.shape[1] - 1 - is_on[:, ::-1].argmax(axis=1)


class Model:
    """`own` holds all the activities of its orders. Links that the windows settle need no variables."""

    def __init__(
        self, quarter: Quarter, own: Numbers, first: Numbers, last: Numbers, others: Values | float, is_relaxed: bool
    ) -> None:
        self.program = program = Program()
        self._quarter, self._own, self._first, self._last = quarter, own, first, last
        periods = np.arange(quarter.capacity.shape[1])
        self._is_open = (first[own, None] <= periods) & (periods <= last[own, None])
        place, self._period = np.nonzero(self._is_open)
        activity = own[place]
        self._shares = program.variables(quarter.most_share[activity])
        self._share_at = np.full((len(first), len(periods)), -1)
        self._share_at[activity, self._period] = self._shares
        program.add(program.rows(np.ones(len(own)), 1)[place], self._shares)
        self.room = room = program.rows(quarter.capacity - others)
        entry, resource = np.nonzero(quarter.hours[activity])
        program.add(room[resource, self._period[entry]], self._shares[entry], quarter.hours[activity[entry], resource])
        self.extra = extra = program.variables(np.repeat(quarter.most[:, :, None], len(periods), 2))
        program.add(room, extra, -1)
        self._add_links()
        starts = self._add_starts(activity, is_relaxed)
        self.costs, self.progress = program.costs((extra, quarter.prices[:, :, None])), program.costs(*starts)

    def _so_far(self, rows: Numbers, activity: int, periods: Numbers, sign: int) -> None:
        """Adds to each row the activity's shares up to the end of its period."""
        is_by_then = np.arange(self._share_at.shape[1]) <= periods[:, None]
        row, period = np.nonzero((self._share_at[activity] >= 0) & is_by_then)
        self.program.add(rows[row], self._share_at[activity, period], sign)

    def _add_links(self) -> None:
        links = self._quarter.links
        for before, after in links[np.isin(links, self._own).all(axis=1)].tolist():
            if len(periods := np.arange(self._first[after] - 1, self._last[before])):
                is_done = self.program.variables(np.ones(len(periods)), is_whole=True)
                for activity, until, sign in ((before, periods, -1), (after, periods + 1, 1)):
                    self.program.add(rows := self.program.rows(np.zeros(len(periods))), is_done, -sign)
                    self._so_far(rows, activity, until, sign)

    def _add_starts(self, activity: Numbers, is_relaxed: bool) -> list[tuple[Numbers, Values]]:
        quarter, program, own = self._quarter, self.program, self._own
        before, after = quarter.links.T
        leading = own[~np.isin(own, after[quarter.order[before] == quarter.order[after]])]
        # Relaxed, an order with one leading activity that fits in a period costs just what its shares do.
        is_alone = np.bincount(quarter.order[leading], minlength=len(quarter.due))[quarter.order[leading]] == 1
        is_plain = is_alone & (quarter.most_share[leading] >= 1) & is_relaxed
        plain = np.isin(activity, leading[is_plain])
        order = quarter.order[activity[plain]]
        costs = [(self._shares[plain], quarter.weights[order] * (quarter.due[order] + 1 - self._period[plain]))]
        for number in np.unique(quarter.order[leading[~is_plain]]).tolist():
            members = leading[quarter.order[leading] == number]
            periods = np.arange(self._first[members].min(), quarter.due[number] + 1)
            has_begun = program.variables(np.ones(len(periods)), periods >= self._last[members].min(), is_whole=True)
            costs.append((has_begun, np.full(len(periods), quarter.weights[number])))
            for member in members.tolist():
                is_open = self._share_at[member, periods] >= 0
                program.add(rows := program.rows(np.zeros(len(periods))), has_begun, -1)
                self._so_far(rows, member, periods, 1)
                if quarter.most_share[member] < 1:
                    rows = program.rows(np.zeros(is_open.sum()))
                    program.add(rows, has_begun[is_open], -quarter.most_share[member])
                    program.add(rows, self._share_at[member, periods[is_open]])
        return costs

    def shares(self, values: Values) -> Values:
        """Of its own activities, by period."""
        shares = np.zeros(self._is_open.shape)
        shares[self._is_open] = np.where(values[self._shares] > 10 * TRACE, values[self._shares], 0)
        return np.asarray(shares / shares.sum(axis=1, keepdims=True))
