"""Fixed starts that placing one operation after another cannot keep: CP-SAT keeps them, or proves that nothing can."""

from typing import NamedTuple

from wrenchplan.checks.obstacles import obstacles
from wrenchplan.model.backlog import Backlog, Spans
from wrenchplan.model.clock import LONGEST_PERIOD
from wrenchplan.model.problems import PlanError
from wrenchplan.model.timeline import Timeline, telling_timeline
from wrenchplan.scheduling.encoding import Encoding
from wrenchplan.scheduling.exact.model import Model
from wrenchplan.scheduling.horizons import time_for_any_schedule
from wrenchplan.scheduling.kernel.arrays import NOWHERE
from wrenchplan.scheduling.priority_rule import first_plan
from wrenchplan.scheduling.scope import whole_scope
from wrenchplan.scheduling.search.team import Stint
from wrenchplan.scheduling.selection import pinned_orders, with_orders_needed
from wrenchplan.scheduling.structure import Structure

MOST_CHOICES = 20_000_000  # operations times slots, in one model


class Rescue(NamedTuple):
    spans: Spans | None  # of the pinned orders and what they need
    is_impossible: bool = False


def keep_fixed_starts(backlog: Backlog, stint: Stint, seconds: float) -> Rescue:
    """Looks at the pinned orders and what they need alone, as all other work can stay out."""
    until, needed = stint.seconds_used + seconds, with_orders_needed(backlog, pinned_orders(backlog))
    telling = telling_timeline(backlog)
    others = [key for key, task in backlog.tasks.items() if task.order.id not in needed]
    structure = Structure(backlog, {*obstacles(telling), *others})
    encoding, board, stuck = first_plan(structure, telling)
    if stuck == NOWHERE:
        return Rescue(encoding.spans(board.start))
    enough = backlog.clock.end or time_for_any_schedule(structure)
    while len(encoding.tasks) * encoding.horizon <= MOST_CHOICES:
        answer = Model(whole_scope(encoding.net)).solve(stint, until - stint.seconds_used)
        if answer.starts is not None:
            return Rescue(encoding.spans(answer.starts))
        if not answer.is_final or encoding.timeline.length >= min(enough, LONGEST_PERIOD):
            return Rescue(None, answer.is_final)
        try:
            encoding = Encoding(structure, Timeline(backlog, enough))
        except PlanError:  # too long a period for so fine a grid
            break
    return Rescue(None)
