"""The linear programs of the capacity study."""

from typing import NamedTuple

import numpy as np

from wrenchplan.model.problems import PlanError
from wrenchplan.model.words import listed
from wrenchplan.schema.matrix import Values
from wrenchplan.studies.capacity.inputs import Firm
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.exact import DUST, Program

MOST_SHARE = 1e9


class Reach(NamedTuple):
    share: float
    cause: str  # of its being below 1; else empty


class BestUse(NamedTuple):
    spent: Values  # of each resource on each kind of work
    prices: Values  # by resource


class _Production:
    """Any resource can stand in for another, each at its own output."""

    def __init__(self, firm: Firm, least: Values, most: Values | float) -> None:
        self.program = program = Program()
        self.spent = program.variables(np.where(firm.outputs > 0, np.inf, 0))
        self.means, self.kinds = program.rows(firm.amounts), program.rows(most, least * (1 - DUST / 100))
        program.add(self.means[:, None], self.spent)
        program.add(self.kinds, self.spent, firm.outputs)


def best_use(firm: Firm, taken: Values, effort: Effort) -> BestUse:
    production = _Production(firm, taken, np.maximum(firm.demands, taken))
    best = production.program.solved(production.program.costs((production.spent, -firm.outputs * firm.values)), effort)
    return BestUse(best.values[production.spent], -best.prices[production.means])


def reach(firm: Firm, taken: Values, wanted: Values, effort: Effort) -> Reach:
    """How many times the `wanted` work can be done beside what is `taken`."""
    production = _Production(firm, taken, np.inf)
    share = production.program.variables(MOST_SHARE)
    production.program.add(production.kinds, share, -wanted)
    found = production.program.solved(production.program.costs((share, -1)), effort)
    if -found.total > 1 - DUST / 1000:
        return Reach(-found.total, "")
    if undoable := [firm.kinds[n] for n in np.flatnonzero((wanted > 0) & ~firm.outputs.any(axis=0))]:
        return Reach(0, f"no resource has an output for {listed(undoable)}")
    scarce = [firm.resources[n] for n in np.flatnonzero(found.prices[production.means] < -1e-12)]
    runs = "run" if len(scarce) > 1 else "runs"
    return Reach(-found.total, f"{listed(scarce)} {runs} out at {int(-found.total * 100)}% of it")


def accepted_work(firm: Firm, effort: Effort) -> Values:
    taken = np.zeros(len(firm.kinds))
    for name, offer in ((name, offer) for name, offer in firm.offers.items() if offer.is_accepted):
        if cause := reach(firm, taken, offer.quantities, effort).cause:
            message = f"{name} is accepted, but does not fit{' beside those above it' if taken.any() else ''}: {cause}"
            raise PlanError([offer.line.problem("Accepted", "overbooked", message)])
        taken += offer.quantities
    return taken
