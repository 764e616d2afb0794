"""What the engine asks of a rule. Its compiled test stands beside it, and the kernel calls that by name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.backlog import Backlog
from wrenchplan.scheduling.kernel.arrays import Instance, Ints, State

if TYPE_CHECKING:
    from wrenchplan.scheduling.exact.variables import Variables
    from wrenchplan.scheduling.instance.encoding import Encoding


class Constraint:
    def ties(self, backlog: Backlog) -> Iterable[Sequence[str]]:
        """Sets of operations that have to be placed in one go."""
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

    def reason(self, encoding: Encoding, state: State, op: int, row: int) -> str:
        """Why it keeps this operation out, in a planner's words."""
        raise NotImplementedError


def each_its_own_kind(is_bound: NDArray[Any]) -> Ints:
    return np.where(is_bound, np.arange(len(is_bound)) + 1, 0)
