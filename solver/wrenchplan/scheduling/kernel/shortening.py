"""The search for an earlier finish, under every rule: breed a list, place it, slide it late and early again."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, FAR, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined
from wrenchplan.scheduling.kernel.jobs import place_block
from wrenchplan.scheduling.kernel.justifying import slide_early, slide_late
from wrenchplan.scheduling.kernel.placing import clear
from wrenchplan.scheduling.kernel.population import ALIVE, BEST_COST, Population, admit, breed
from wrenchplan.scheduling.kernel.scores import last_finish
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, below, copy, sort


@inlined
def _list_by(net: Net, times: Ints, wanted: Ints, keys: Ints, blocks: Ints) -> None:
    """Lists the wanted blocks by their operations' times, but none before a predecessor. Overwrites `times`."""
    count = 0
    for block in range(len(net.blocks)):
        first, end, time, is_wanted = net.blocks[block].ops, net.blocks[block].ops_end, FAR, False
        for op in range(first, end):
            if wanted[op] != NOWHERE:
                time, is_wanted = min(time, max(0, times[op])), True
        for op in range(first, end):
            for n in range(net.ops[op].before, net.ops[op].before_end):
                if net.links[n].op < first:
                    time = max(time, times[net.links[n].op])
        for op in range(first, end):
            times[op] = time
        if is_wanted:
            keys[count] = time << INDEX_BITS | block
            count += 1
    sort(keys, count)
    for n in range(count):
        blocks[n] = keys[n] & INDEX_MASK


@compiled
def shorten(
    net: Net, board: Board, population: Population, guide: Ints, best_starts: Ints, work: Ints, effort: int
) -> None:
    """Evolves lists of the operations that `best_starts` holds. The first members are `guide`'s times, shaken."""
    times, keys = work[0], work[1]
    effort += board.marks[EFFORT]
    while board.marks[EFFORT] < effort:
        board.marks[EFFORT] += 1
        if population.marks[ALIVE] < len(population.cost):
            shake = 1 + below(board.dice, 1 + last_finish(guide)) * min(1, population.marks[ALIVE])
            for op in range(len(times)):
                times[op] = guide[op] + below(board.dice, shake)
            _list_by(net, times, best_starts, keys, population.child)
        else:
            breed(population)
        clear(net, board)
        missing = 0
        for block in population.child:
            missing += not place_block(net, board, block, 0)
        for op in range(len(times)):
            missing += (board.start[op] == NOWHERE) != (best_starts[op] == NOWHERE)
        if not missing:
            slide_late(net, board, keys, last_finish(board.finish))
            slide_early(net, board, keys)
            copy(board.start, times)
            _list_by(net, times, best_starts, keys, population.child)
        cost = missing * FAR + last_finish(board.finish)
        admit(population, cost)
        if cost < min(FAR, population.marks[BEST_COST]):
            population.marks[BEST_COST] = cost
            copy(board.start, best_starts)
