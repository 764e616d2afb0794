"""Making a whole schedule of a part of one."""

import numpy as np
from numpy.typing import NDArray

from wrenchplan.scheduling.kernel.arrays import Board, Ints, Net
from wrenchplan.scheduling.kernel.jobs import place_in_turn
from wrenchplan.scheduling.kernel.justifying import slide_early
from wrenchplan.scheduling.kernel.placing import lay_out
from wrenchplan.scheduling.priority_rule import turns_by_rank
from wrenchplan.scheduling.search.record import Entry, entry_of


def completed(net: Net, board: Board, starts: Ints, shortest: bool) -> Entry:
    """Closes the gaps, and gives what is free to the work that is left out, by rank."""
    turns = turns_by_rank(net)
    lay_out(net, board, starts)
    place_in_turn(net, board, turns)
    slide_early(net, board, np.zeros(len(starts), np.int64))
    place_in_turn(net, board, turns)
    return entry_of(net, board, shortest)


def with_predecessors(net: Net, jobs: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Takes a flag for each job, and adds the jobs that the flagged ones wait for."""
    kept = jobs.tolist()
    for job in np.flatnonzero(net.jobs["before_end"] > net.jobs["before"])[::-1].tolist():
        if kept[job]:
            for before in net.lists[net.jobs["before"][job] : net.jobs["before_end"][job]].tolist():
                kept[before] = True
    return np.array(kept, bool)


def up_to_rank(net: Net, rank: int) -> NDArray[np.bool_]:
    """Flags the operations that this rank's hours depend on: no lower rank's, unless pinned or waited for."""
    return with_predecessors(net, (net.jobs["rank"] <= rank) | (net.jobs["pinned"] > 0)).take(net.ops["job"])
