"""The cheapest way to move people or material from where they are to where they are needed."""

import numpy as np

from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.results import ResultTable
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import Matrix, chosen_matrices, sheets_of
from wrenchplan.schema.study_tables import NODES, ROUTES, SUPPLY_AND_DEMAND
from wrenchplan.studies.answer import tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.network import Flows, Network, network_of, network_of_table
from wrenchplan.studies.transfer.exact import Transfer, cheapest_transfer

PROOF = (
    "A node's potential is a price for one unit there. No arc with room is cheaper than the rise in "
    "potential along it, which proves the cost."
)


def answer(plan: Plan, effort: Effort, table: str | None = None) -> Flows:
    problems: list[Problem] = []
    has_table = any(Matrix(sheet).rows for sheet in sheets_of(plan, SUPPLY_AND_DEMAND.sheet))
    if table == "supply-and-demand" or (table is None and has_table and not Listing(NODES, plan).count):
        network = network_of_table(chosen_matrices(plan, None, SUPPLY_AND_DEMAND.sheet)[1][0], problems)
    else:
        network = network_of(plan, ROUTES, problems)[0]
    found, names = cheapest_transfer(network, effort), network.nodes
    cost, moved = tidy(found.amounts @ network.costs), tidy(np.maximum(0, network.surplus - found.left).sum())
    wanted, is_met = tidy(-network.surplus[network.surplus < 0].sum()), not found.starved.any()
    cut = np.flatnonzero(~found.starved[network.tails] & found.starved[network.heads]).tolist()
    arcs = list(zip(network.tails.tolist(), network.heads.tolist(), found.amounts.tolist(), strict=True))
    rows = [
        (names[a], names[b], tidy(amount), tidy(each), tidy(amount * each), "full" if amount >= most else "")
        for (a, b, amount), each, most in zip(arcs, network.costs.tolist(), network.capacities.tolist(), strict=True)
        if amount
    ]
    states = zip(names, network.surplus.tolist(), found.left.tolist(), found.potentials.tolist(), strict=True)
    nodes = [(name, tidy(has), tidy(max(0, left)), tidy(max(0, -left)), tidy(at)) for name, has, left, at in states]
    spare = [f"{number(left)} at {name}" for name, _, left, *_ in nodes if left]
    sentences = [f"The amount moved is {number(moved)}, along {counted(len(rows), 'arc')}."]
    if spare:
        sentences.append(f"Left over: {listed(spare)}.")
    headline = f"Only {number(moved)} of {number(wanted)} can get through"
    return Flows(
        headline=f"Cost {number(cost)}: the least possible" if is_met else headline,
        sentences=[*sentences, PROOF] if is_met else [f"The most that can be moved costs {number(cost)}."],
        tables=[
            ResultTable("Moves", ("From", "To", "Amount", "Unit cost", "Cost", "Arc"), rows),
            ResultTable("Nodes", ("Node", "Surplus", "Stays", "Short", "Potential"), nodes),
        ],
        data={
            "status": "optimal" if is_met else "infeasible",
            "cost": cost,
            "moved": moved,
            "flows": [[names[a], names[b], tidy(amount)] for a, b, amount in arcs if amount],
            "potentials": {name: at for name, *_, at in nodes},
            "short": {name: short for name, _, _, short, _ in nodes if short},
            "cut": [[names[arcs[n][0]], names[arcs[n][1]]] for n in cut],
        },
        found=is_met,
        warnings=problems if is_met else [_blockage(network, found, cut), *problems],
        network=network,
        amounts=found.amounts,
        potentials=found.potentials,
        short=np.flatnonzero(found.starved).tolist(),
    )


def _blockage(network: Network, found: Transfer, cut: list[int]) -> Problem:
    names, own = network.nodes, network.surplus[found.starved]
    needy = [names[n] for n in np.flatnonzero(found.starved & (network.surplus < 0))]
    message = f"{listed(needy)} {'need' if len(needy) > 1 else 'needs'} {number(-own[own < 0].sum())}"
    if givers := [names[n] for n in np.flatnonzero(found.starved & (network.surplus > 0))]:
        message += f"; {listed(givers)} can give {number(own[own > 0].sum())}"
    if cut:
        ways = [f"{names[network.tails[n]]} → {names[network.heads[n]]}" for n in cut]
        room = number(network.capacities[cut].sum())
        message += f"; {'from elsewhere, ' if givers else ''}only {room} can come, by {listed(ways)}"
    elif (network.surplus[~found.starved] > 0).any():
        message += f"; no arc leads there from any {'other ' if givers else ''}surplus"
    else:
        message += ", and that is all there is" if givers else "; no node has a surplus"
    return Problem("needs-not-met", Severity.WARNING, network.places[int(found.left.argmin())], message)
