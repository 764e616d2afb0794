"""The prices of the goal Workable, in hours of work of the marginal rank. docs/reference/rules.md explains them."""

from typing import Any

import numpy as np

from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.scheduling.instance.critical_path import earliest_dates
from wrenchplan.scheduling.kernel.arrays import Instance, has_people, horizon
from wrenchplan.scheduling.kernel.records import FAR, NOWHERE, Floats, Ints, owners_of
from wrenchplan.scheduling.objectives.downtime import DOWNTIME

RANK_FACTOR, MOST_RANKS_APART = 3.0, 5
DUE_SOON = 0.15  # what an order that is due now is worth above one that is due in a month
WAITING_HOUR, STOPPED_HOUR, OPEN_NIGHT, SPLIT_JOB = 2.0, 0.15, 0.2, 0.6  # with the control in the middle
SHORT_JOB = 8 * HOUR
LATE_ORDER, LATE_HOUR, LATER_START = 4.0, 0.02, 0.0005  # these grow with the order's worth
OVERLOADED_HOUR = 0.1
LATE_URGENT_HOURS = 8.0  # against the hours by which urgent orders finish
CHANGE_OF_TEAM, RETURN_TO_ORDER, HOUR_IN_OTHER_TRADE = 4.0, 0.1, 0.05
MOVED_OPERATION, MOVED_HOUR, CHANGED_NAME, URGENT_HOUR = 1.0, 0.01, 0.4, 0.5  # in a replan
DROPPED_OPERATION = 5.0  # a promise that is broken, beside the worth of the work
KEPT_SHARE = 0.5  # of an order's worth, which the costs that it cannot avoid never take


def _by_order(instance: Instance, values: Any) -> Floats:
    return np.bincount(instance.ops["order"], values, len(instance.orders)).astype(np.float64)


def if_urgent(instance: Instance) -> Floats:
    return instance.orders["urgent"].astype(np.float64)


def late_urgent_order(instance: Instance) -> Floats:
    return LATE_URGENT_HOURS * if_urgent(instance)


def urgent_hour(instance: Instance) -> Floats:
    """In a replan, new urgent work is worth moving others for."""
    return URGENT_HOUR * if_urgent(instance) * (_by_order(instance, instance.ops["promised"] != NOWHERE) == 0)


def if_pinned(instance: Instance) -> Floats:
    return _by_order(instance, instance.jobs["pinned"][instance.ops["job"]]).clip(max=1)


def _marginal_rank(instance: Instance) -> int:
    """The rank in which the resources run out, for the middle hour of work. It is at most the backlog's middle rank."""
    ops, needs = instance.ops, instance.needs
    op_of = owners_of(ops, "needs")
    work = np.zeros((len(instance.rows), instance.ranks))
    np.add.at(work, (needs["pool"], ops["rank"][op_of]), needs["amount"] * ops["duration"][op_of])
    fitting = (work.cumsum(axis=1) <= instance.capacity.sum(axis=1)[:, None]).sum(axis=1)
    is_urgent = instance.orders["urgent"][ops["order"]] > 0
    marginal = max(_middle(fitting, work.sum(axis=1)), ops["rank"][is_urgent].max(initial=-1) + 1)
    return int(min(marginal, _middle(ops["rank"], ops["labour"] * ~is_urgent)))


def _middle(values: Ints, weights: Any) -> int:
    so_far = np.bincount(values, weights).cumsum()
    return int(np.searchsorted(so_far, so_far.max(initial=0) / 2))


def worth(instance: Instance) -> Floats:
    """Of an hour of each order's work."""
    above = (_marginal_rank(instance) - instance.orders["rank"]).clip(-MOST_RANKS_APART, MOST_RANKS_APART)
    soon = (1 - instance.orders["due"] / (30 * DAY)).clip(0, 1)
    return np.asarray(RANK_FACTOR**above * (1 + DUE_SOON * soon))


def labour(instance: Instance) -> Floats:
    return worth(instance) * (1 - if_urgent(instance))


def _strength(instance: Instance) -> float:
    """At "fill every hour" the shape of the work still breaks ties."""
    return max((2 * instance.keep_together) ** 3, 0.002 * float(worth(instance).min(initial=1)))


def waiting(instance: Instance) -> float:
    return WAITING_HOUR * _strength(instance)


def downtime(instance: Instance) -> float:
    return STOPPED_HOUR * _strength(instance)


def _order_worth(instance: Instance) -> Floats:
    """Work with no people in it counts as an hour's."""
    return worth(instance) * np.maximum(_by_order(instance, instance.ops["labour"]) / HOUR, 1)


def night(instance: Instance) -> Floats:
    is_short = _by_order(instance, instance.ops["duration"]) * instance.slot_minutes <= SHORT_JOB
    return np.minimum(np.where(is_short, SPLIT_JOB, OPEN_NIGHT), _order_worth(instance) / 4) * _strength(instance)


def team_change(instance: Instance) -> Floats:
    """Shifts can force a change at every step, and even then the order must be worth doing."""
    most = _by_order(instance, instance.workforce.teams["sibling"] != NOWHERE) if has_people(instance) else 0
    price = np.minimum(
        CHANGE_OF_TEAM * _strength(instance), KEPT_SHARE * _order_worth(instance) / np.maximum(1.5 * most, 1)
    )
    return np.asarray(price * (most > 0))


def return_to_order(instance: Instance) -> float:
    return (
        min(RETURN_TO_ORDER, float(_order_worth(instance).min(initial=1)) / 4)
        * _strength(instance)
        * has_people(instance)
    )


def other_trade(instance: Instance) -> Floats:
    return np.minimum(HOUR_IN_OTHER_TRADE, worth(instance) / 10) * has_people(instance)


def late_order(instance: Instance) -> Floats:
    return LATE_ORDER * worth(instance) * (instance.orders["due"] <= horizon(instance) * instance.slot_minutes)


def lateness(instance: Instance) -> Floats:
    return late_order(instance) * LATE_HOUR / LATE_ORDER


def start(instance: Instance) -> Floats:
    """A started order gains nothing by holding a step back until the next can follow."""
    return np.asarray(LATER_START * np.sqrt(worth(instance)) + instance.orders["started"] * waiting(instance))


def overload(instance: Instance) -> float:
    return min(OVERLOADED_HOUR, 0.4 * float(worth(instance).min(initial=1)))


def operation(instance: Instance) -> Floats:
    """Makes up for the waiting, downtime and nights that an order causes even in an empty plant, as far as need be.

    So no order stays out just because of what it is, while its people stand idle.
    """
    ops, moments, (starts, finishes) = instance.ops, instance.moments, earliest_dates(instance)
    starts, finishes, apart = starts.clip(0), finishes.clip(0), ops["order"] * (horizon(instance) + 1)
    in_turn = np.argsort(apart + starts, kind="stable")
    busy_until = np.maximum.accumulate((apart + finishes)[in_turn]) - apart[in_turn]
    gap_from, gap_to = busy_until[:-1], starts[in_turn][1:]
    cost = np.zeros(len(ops))
    gaps = (moments["worked"][gap_to] - moments["worked"][gap_from]).clip(0) * (np.diff(ops["order"][in_turn]) == 0)
    cost[in_turn[1:]] = gaps / HOUR * waiting(instance)
    first, last = _spans(ops["order"], starts, finishes, len(instance.orders))
    unavoidable = _by_order(instance, cost)
    unavoidable += (moments["nights_ended"][last] - moments["nights_begun"][first]).clip(0) * night(instance)
    stopping = np.flatnonzero(ops["stop"] != NOWHERE)
    first, last = _spans(ops["stop"][stopping], starts[stopping], finishes[stopping], len(instance.stops))
    stopped = (last - first) * instance.tags["cost"][instance.stops["tag"]] * DOWNTIME.scale(instance)
    np.add.at(
        unavoidable,
        ops["order"][instance.lists[instance.members["ops"][instance.stops["member"]]]],
        stopped * downtime(instance),
    )
    earned = labour(instance) * _by_order(instance, ops["labour"]) / HOUR
    wanted = unavoidable + KEPT_SHARE * _order_worth(instance)
    return (wanted - earned).clip(0) / _by_order(instance, None)


def operation_in_replan(instance: Instance) -> Floats:
    return operation(instance) + DROPPED_OPERATION * (_by_order(instance, instance.ops["promised"] != NOWHERE) > 0)


def _spans(owners: Ints, starts: Ints, finishes: Ints, count: int) -> tuple[Ints, Ints]:
    first, last = np.full(count, FAR), np.zeros(count, np.int64)
    np.minimum.at(first, owners, starts)
    np.maximum.at(last, owners, finishes)
    return first, last
