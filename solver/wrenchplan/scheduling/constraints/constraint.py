"""What the engine asks of a rule. Its compiled test stands beside it, and the kernel calls that by name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Backlog
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.working_time import WorkingTime
from wrenchplan.scheduling.kernel.arrays import Instance, State
from wrenchplan.scheduling.kernel.records import Ints, Records

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


class Constraint:
    is_about_one_operation = True  # else its reason is given for the whole order

    def ties(self, backlog: Backlog) -> Iterable[Sequence[str]]:
        """Sets of operations that have to be placed in one go."""
        return ()

    def calendars(self, timeline: Timeline) -> Iterable[WorkingTime]:
        """Further sets of slots that the kernel needs."""
        return ()

    def encode(self, encoding: Encoding) -> dict[str, Any]:
        """Fills in its fields of `encoding.ops`, and returns its fields of the Instance."""
        return {}

    def kinds(self, instance: Instance) -> Ints:
        """By operation: 0 where the rule does not bind it. Operations of one kind can swap places under the rule.

        The fast path and the reductions go by this, and so leave alone what they do not understand.
        """
        raise NotImplementedError

    def add_to_model(self, variables: Variables) -> None:
        """Nothing is needed for a rule that `may_start` keeps, as CP-SAT chooses among the starts that it allows."""

    def lifted(self, instance: Instance) -> Instance | None:
        """The instance without this rule, by which a reason is found. None for a rule that stays, or binds nothing."""
        return None

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        """Why it keeps this operation out, in a planner's words."""
        raise NotImplementedError


def with_fields(table: Records, **values: Any) -> Records:
    changed = table.copy()
    for name, value in values.items():
        changed[name] = value
    return changed


def each_its_own_kind(is_bound: NDArray[Any]) -> Ints:
    return np.where(is_bound, np.arange(len(is_bound)) + 1, 0)
