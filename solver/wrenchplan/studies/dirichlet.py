"""How a flow spreads through a network by itself, as water through pipes or current through wires."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph, linalg

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import listed, number
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import CONDUCTORS
from wrenchplan.studies.answer import tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.listing import Line
from wrenchplan.studies.network import Flows, Network, network_of

MOST_FOR_ELIMINATION, MOST_ROUNDS = 1000, 400


def answer(plan: Plan, effort: Effort) -> Flows:
    problems: list[Problem] = []
    network, lines = network_of(plan, CONDUCTORS, problems)
    names, tails, heads, arcs = network.nodes, network.tails, network.heads, np.arange(len(network.tails))
    ends = np.concatenate([tails, heads]), np.tile(arcs, 2)
    incidence = sparse.csr_array((np.repeat([1.0, -1.0], len(arcs)), ends), shape=(len(names), len(arcs)))
    laplacian = (incidence * (1 / network.costs)).tocsr() @ incidence.T
    given = np.array([line["Potential"] is not None for line in lines])
    has_none = not given.any()
    given[-1] |= has_none
    refuse_errors(_doubts(network, lines, given, csgraph.connected_components(laplacian)[1], has_none))
    potentials, free = np.array([line["Potential"] or 0.0 for line in lines]), np.flatnonzero(~given)
    if len(free):
        potentials[free] = _solved(laplacian[free][:, free], (network.surplus - laplacian @ potentials)[free])
    tensions = potentials[tails] - potentials[heads]
    amounts = tensions / network.costs
    surplus = np.where(given, incidence @ amounts, network.surplus)
    parts = zip(*(part.tolist() for part in (tails, heads, network.costs, tensions, amounts)), strict=True)
    rows = [(names[a], names[b], tidy(each), tidy(tension), tidy(flow)) for a, b, each, tension, flow in parts]
    states = zip(names, surplus.tolist(), potentials.tolist(), given.tolist(), strict=True)
    nodes = [(name, tidy(out), tidy(at), "potential" if is_given else "surplus") for name, out, at, is_given in states]
    busiest = rows[int(np.abs(amounts).argmax())]
    way = busiest[:2] if busiest[4] >= 0 else busiest[1::-1]
    return Flows(
        headline=f"The total flow is {number(np.maximum(0, surplus).sum())}",
        sentences=[
            f"The most, {number(abs(busiest[4]))}, goes from {way[0]} to {way[1]}.",
            f"Potentials run from {number(potentials.min())} to {number(potentials.max())}"
            + (f", with {names[-1]} taken as 0." if has_none else "."),
            *(["A negative flow runs against its arc."] if any(row[4] < 0 for row in rows) else []),
        ],
        tables=[
            ResultTable("Flows", ("From", "To", "Resistance", "Tension", "Flow"), rows),
            ResultTable("Nodes", ("Node", "Surplus", "Potential", "Given"), nodes),
        ],
        data={
            "flows": [[a, b, flow] for a, b, _, _, flow in rows],
            "tensions": [[a, b, tension] for a, b, _, tension, _ in rows],
            "potentials": {name: at for name, _, at, _ in nodes},
            "surpluses": {name: out for name, out, *_ in nodes},
        },
        warnings=problems,
        network=network._replace(surplus=surplus.round(9)),
        amounts=amounts,
        potentials=potentials,
    )


def _doubts(
    network: Network, lines: list[Line], given: NDArray[np.bool_], part: NDArray[np.int32], has_none: bool
) -> Iterator[Problem]:
    for line in (line for line in lines if line["Potential"] is not None and line["Surplus"] is not None):
        message = f"{line['Node']} has both a surplus and a potential; give one, and the other follows"
        yield line.problem("Potential", "both-given", message)
    for label in np.setdiff1d(part, part[given])[:20]:
        own = np.flatnonzero(part == label)
        message = (
            f"there is no single solution: no arc joins {listed([network.nodes[n] for n in own])} to "
            f"{network.nodes[-1] if has_none else 'a node with a potential'}; add an arc, or a potential in each part"
        )
        yield lines[own[0]].problem("Potential", "disconnected", message)
    if has_none and abs(total := network.surplus.sum()) > 1e-9 * np.abs(network.surplus).sum():
        message = f"there is no solution: the surpluses sum to {total:g}; make that 0, or give one node a potential"
        yield lines[-1].problem("Surplus", "unbalanced", message)


def _solved(matrix: sparse.csr_array, outflows: Values) -> Values:
    """Elimination is quick on a network that lies flat, and iteration on one that is tangled."""
    if len(outflows) > MOST_FOR_ELIMINATION:
        scaling = sparse.diags_array(1 / matrix.diagonal())
        found, failed = linalg.cg(matrix, outflows, rtol=1e-13, maxiter=MOST_ROUNDS, M=scaling)
        if not failed:
            return np.asarray(found)
    factors = linalg.splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.asarray(factors.solve(outflows))
