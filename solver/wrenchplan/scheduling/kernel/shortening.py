"""The search for an earlier finish under every rule. Its units are blocks."""

from wrenchplan.scheduling.kernel.arrays import EFFORT, FAR, LIMIT, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal
from wrenchplan.scheduling.kernel.flat import Counts
from wrenchplan.scheduling.kernel.jobs import place_block
from wrenchplan.scheduling.kernel.justifying import slide_early, slide_late
from wrenchplan.scheduling.kernel.placing import clear, latest_start, put
from wrenchplan.scheduling.kernel.population import BEST_COST, HOPELESS, MOTHER_COST, Population, admit, breed
from wrenchplan.scheduling.kernel.scores import last_finish
from wrenchplan.scheduling.kernel.tools import INDEX_BITS, INDEX_MASK, copy, sort


@compiled
def list_by_time(net: Net, board: Board, population: Population, blocks: Ints, direction: int) -> None:
    """Makes the child's list from the board: by start or, backwards, by finish, and yet no unit before its turn."""
    count, keys, links = len(blocks), population.keys, population.links[direction]
    keys[count] = -FAR
    for n in range(count):
        unit, time = count - 1 - n if direction else n, FAR
        for op in range(net.blocks[blocks[unit]].ops, net.blocks[blocks[unit]].ops_end):
            if board.start[op] != NOWHERE:
                time = min(time, -board.finish[op] if direction else board.start[op])
        for link in range(links[unit], links[unit + 1]):
            time = max(time, keys[population.link_unit[link]])
        keys[unit] = time
    for unit in range(count):
        keys[unit] = keys[unit] << INDEX_BITS | (count - 1 - unit if direction else unit)
    sort(keys, count)
    for n in range(count):
        population.child[direction, n] = count - 1 - (keys[n] & INDEX_MASK) if direction else keys[n] & INDEX_MASK


@compiled
def place_forwards(net: Net, board: Board, blocks: Ints, order: Counts) -> int:
    """Returns how many blocks found no place."""
    clear(net, board)
    missing = 0
    for unit in order:
        missing += not place_block(net, board, blocks[unit], 0)
    return missing


@internal
def _place_backwards(net: Net, board: Board, blocks: Ints, order: Counts, finish_by: int) -> bool:
    """Only where each block is one operation."""
    clear(net, board)
    for unit in order:
        op = net.blocks[blocks[unit]].ops
        if not net.ops[op].fixed:
            start = latest_start(net, board, op, finish_by)
            if start == NOWHERE:
                return False
            put(net, board, op, start)
    return True


@inlined
def _justify(net: Net, board: Board, population: Population, blocks: Ints, keys: Ints) -> int:
    length, last_length = last_finish(board.finish), FAR
    while length < last_length:
        slide_late(net, board, keys, length)
        list_by_time(net, board, population, blocks, 0)
        slide_early(net, board, keys)
        last_length, length = length, last_finish(board.finish)
    return length


@compiled
def shorten(
    net: Net,
    board: Board,
    population: Population,
    blocks: Ints,
    best_starts: Ints,
    keys: Ints,
    time_shift: int,
    effort: int,
) -> None:
    """Evolves lists of `blocks`, which are those that `best_starts` holds."""
    effort += board.marks[EFFORT]
    while board.marks[EFFORT] < effort:
        board.marks[EFFORT] += 8
        known = population.marks[BEST_COST] < FAR
        if breed(population, 2 if known and len(net.blocks) == len(net.ops) else 1):
            reach = min(population.marks[MOTHER_COST], 2 * population.marks[BEST_COST])
            if not _place_backwards(
                net, board, blocks, population.child[1], min(board.marks[LIMIT], reach + reach // 4)
            ):
                continue
            list_by_time(net, board, population, blocks, 0)
        missing = place_forwards(net, board, blocks, population.child[0])
        for op in range(len(net.ops)):
            missing += (board.start[op] == NOWHERE) != (best_starts[op] == NOWHERE)
        cost = missing * FAR + last_finish(board.finish)
        if cost > HOPELESS * HOPELESS * population.marks[MOTHER_COST]:
            continue
        if not missing:
            cost = _justify(net, board, population, blocks, keys)
            if cost < population.marks[BEST_COST]:
                copy(board.start, best_starts)
        list_by_time(net, board, population, blocks, 1)
        for unit in range(len(blocks)):
            population.child_times[unit] = board.finish[net.blocks[blocks[unit]].ops] >> time_shift
        admit(population, cost)
