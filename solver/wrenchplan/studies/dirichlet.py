"""How a flow spreads through a network by itself, as water through pipes or current through wires."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph, linalg

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import listed
from wrenchplan.scheduling.exact.stopping import solved
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import CONDUCTORS, FLOW_UNIT, NODES, PRESSURE_UNIT
from wrenchplan.studies.answer import headed, measured, tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.listing import Line, unit_of
from wrenchplan.studies.network import Flows, Network, flow_tables, network_of

MOST_FOR_ELIMINATION, MOST_ROUNDS = 1000, 400


def answer(plan: Plan, effort: Effort) -> Flows:
    problems: list[Problem] = []
    tables = flow_tables(plan)
    if not Listing(tables[0], plan).count and Listing(NODES, plan).count:  # to be told what they lack
        tables = NODES, CONDUCTORS
    network, lines = network_of(plan, *tables, problems)
    pressure, unit, head = tables[0].columns[2].heading, unit_of(plan, FLOW_UNIT), unit_of(plan, PRESSURE_UNIT)
    names, tails, heads, arcs = network.nodes, network.tails, network.heads, np.arange(len(network.tails))
    ends = np.concatenate([tails, heads]), np.tile(arcs, 2)
    incidence = sparse.csr_array((np.repeat([1.0, -1.0], len(arcs)), ends), shape=(len(names), len(arcs)))
    laplacian = (incidence * (1 / network.costs)).tocsr() @ incidence.T
    given = np.array([line[pressure] is not None for line in lines])
    has_none = not given.any()
    given[-1] |= has_none
    refuse_errors(_doubts(network, lines, given, csgraph.connected_components(laplacian)[1], has_none))
    potentials, free = np.array([line[pressure] or 0.0 for line in lines]), np.flatnonzero(~given)
    if len(free):
        outflows = (network.surplus - laplacian @ potentials)[free]
        potentials[free] = solved(partial(_pressures, laplacian[free][:, free], outflows), effort.is_cancelled)
    tensions = potentials[tails] - potentials[heads]
    amounts = tensions / network.costs
    surplus = np.where(given, incidence @ amounts, network.surplus)
    parts = zip(*(part.tolist() for part in (tails, heads, network.costs, tensions, amounts)), strict=True)
    highest = np.abs(potentials).max()
    as_pressure, as_flow = _rounding(highest), _rounding(highest / network.costs.min())
    rows = [(names[a], names[b], tidy(each, 15), as_pressure(fall), as_flow(flow)) for a, b, each, fall, flow in parts]
    states = zip(names, surplus.tolist(), potentials.tolist(), (given & (not has_none)).tolist(), strict=True)
    nodes = [
        (name, as_flow(out), as_pressure(at), "pressure" if is_given else "inflow")
        for name, out, at, is_given in states
    ]
    flows = [(a, b, each, fall, flow) if flow >= 0 else (b, a, each, -fall, -flow) for a, b, each, fall, flow in rows]
    source, end, *_, most = flows[int(np.abs(amounts).argmax())]
    low, high = (
        f"{measured(as_pressure(potentials[n]), head)} at {names[n]}"
        for n in (potentials.argmin(), potentials.argmax())
    )
    return Flows(
        headline=f"The total flow is {measured(as_flow(np.maximum(0, surplus).sum()), unit)}",
        sentences=[
            f"The most, {measured(most, unit)}, goes from {source} to {end}.",
            f"The pressure falls from {high} to {low}" + (f", with {names[-1]} taken as 0." if has_none else "."),
        ],
        tables=[
            ResultTable(
                "Flows", ("From", "To", "Resistance", headed("Pressure drop", head), headed("Flow", unit)), flows
            ),
            ResultTable("Junctions", ("Junction", headed("Inflow", unit), headed("Pressure", head), "You gave"), nodes),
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
        unit=unit,
        remarks=[measured(at, head) if head else f"pressure {measured(at, head)}" for _, _, at, _ in nodes],
    )


def _rounding(largest: float) -> Callable[[float], float]:
    """To six decimals, or to six digits of the largest where the units make all figures small."""
    return partial(tidy, decimals=6 - int(np.log10(largest)) if 0 < largest < 1 else 6)


def _doubts(
    network: Network, lines: list[Line], given: NDArray[np.bool_], part: NDArray[np.int32], has_none: bool
) -> Iterator[Problem]:
    name, inflow, pressure = (column.heading for column in lines[0].listing.table.columns)
    for line in (line for line in lines if line[pressure] is not None and line[inflow] is not None):
        message = f"{line[name]} has both {inflow} and {pressure}; give one, and the other follows"
        yield line.problem(pressure, "both-given", message)
    for label in np.setdiff1d(part, part[given])[:20]:
        own = np.flatnonzero(part == label)
        message = (
            f"there is no single solution: nothing joins {listed([network.nodes[n] for n in own])} to "
            f"{network.nodes[-1] if has_none else f'a place with a {pressure}'}; "
            f"join them, or give each part a {pressure}"
        )
        yield lines[own[0]].problem(pressure, "disconnected", message)
    if has_none and abs(total := network.surplus.sum()) > 1e-9 * np.abs(network.surplus).sum():
        message = f"there is no solution: this column sums to {total:g}; make that 0, or give one place a {pressure}"
        yield lines[-1].problem(inflow, "unbalanced", message)


def _pressures(matrix: sparse.csr_array, outflows: Values) -> Values:
    """Elimination is quick on a network that lies flat, and iteration on one that is tangled."""
    if len(outflows) > MOST_FOR_ELIMINATION:
        scaling = sparse.diags_array(1 / matrix.diagonal())
        found, failed = linalg.cg(matrix, outflows, rtol=1e-13, maxiter=MOST_ROUNDS, M=scaling)
        if not failed:
            return np.asarray(found)
    factors = linalg.splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return np.asarray(factors.solve(outflows))
