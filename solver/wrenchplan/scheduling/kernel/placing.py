"""Where one operation can go, given everything that is already placed."""

from wrenchplan.scheduling.kernel.arrays import CLASH_END, CLASH_MEMBER, EFFORT, FAR, LIMIT, NOWHERE, Board, Ints, Net
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal


@inlined
def full_row(net: Net, board: Board, op: int, slot: int) -> int:
    """The first limit that leaves no room for the operation in this slot, or NOWHERE."""
    for n in range(net.ops[op].needs, net.ops[op].needs_end):
        row, amount = net.needs[n].row, net.needs[n].amount
        while amount > 0:
            free = board.room[row, slot]
            if free < amount:
                return row
            if net.rows[row].parent == NOWHERE:
                break
            amount -= max(0, free - net.rows[row].threshold)
            row = net.rows[row].parent
    return NOWHERE


@inlined
def _book(net: Net, board: Board, op: int, start: int, sign: int) -> None:
    task = net.ops[op]
    first = net.worked[task.pattern, start]
    for n in range(task.needs, task.needs_end):
        need = net.needs[n]
        if need.row == need.pool:
            for k in range(first, first + task.duration):
                board.room[need.pool, net.slots[task.pattern, k]] -= sign * need.amount
            continue
        for k in range(first, first + task.duration):
            slot, row, amount = net.slots[task.pattern, k], need.row, sign * need.amount
            while row != NOWHERE and amount != 0:
                short = net.rows[row].threshold - board.room[row, slot]
                board.room[row, slot] -= amount
                amount = max(0, short + amount) - max(0, short)
                row = net.rows[row].parent


@inlined
def finish_of(net: Net, op: int, start: int) -> int:
    task = net.ops[op]
    if task.duration == 0:
        return start
    return net.slots[task.pattern, net.worked[task.pattern, start] + task.duration - 1] + 1


@internal
def put(net: Net, board: Board, op: int, start: int) -> None:
    board.start[op], board.finish[op] = start, finish_of(net, op, start)
    _book(net, board, op, start, 1)


@internal
def lift(net: Net, board: Board, op: int) -> None:
    if board.start[op] != NOWHERE:
        _book(net, board, op, board.start[op], -1)
        board.start[op] = board.finish[op] = NOWHERE


@inlined
def earliest_target(net: Net, link: int, origin: int) -> int:
    """The first moment that a link allows its successor, given the predecessor's."""
    lag, pattern = net.links[link].lag, net.links[link].pattern
    if lag == 0:
        return origin
    k = net.worked[pattern, origin] + lag - 1
    return 0 if k < 0 else net.slots[pattern, min(k, net.slots.shape[1] - 1)] + 1


@inlined
def latest_origin(net: Net, link: int, target: int) -> int:
    lag, pattern = net.links[link].lag, net.links[link].pattern
    if lag == 0:
        return target
    k = net.worked[pattern, target] - lag
    return -1 if k < 0 else net.slots[pattern, min(k, net.slots.shape[1] - 1)]


@inlined
def starts_from(net: Net, op: int, start: int, finish: int) -> int:
    """The first working slot, by its number in the pattern, that starts and finishes no earlier than these."""
    task = net.ops[op]
    if task.duration == 0:
        return max(start, finish)
    if max(start, finish) >= net.worked.shape[1]:
        return FAR
    first = net.worked[task.pattern, start]
    return max(first, net.worked[task.pattern, finish - 1] - task.duration + 1) if finish > 0 else first


@inlined
def _starts_by(net: Net, op: int, start: int, finish: int) -> int:
    """The last working slot that starts and finishes no later than these. `finish` is within the horizon."""
    task = net.ops[op]
    if task.duration == 0 or min(start, finish) < 0:
        return min(start, finish)
    last = net.worked[task.pattern, finish] - task.duration
    return min(last, net.worked[task.pattern, start + 1] - 1) if start < finish else last


@inlined
def window(net: Net, board: Board, op: int, not_before: int, not_after: int) -> tuple[int, int]:
    """The first and last working slot that dates and the links to placed operations allow as a start."""
    task = net.ops[op]
    start, finish = max(task.release, not_before), 0
    for n in range(task.before, task.before_end):
        link = net.links[n]
        if board.start[link.op] != NOWHERE:
            bound = earliest_target(net, n, board.finish[link.op] if link.from_finish else board.start[link.op])
            if link.to_finish:
                finish = max(finish, bound)
            else:
                start = max(start, bound)
    first = starts_from(net, op, start, finish)
    start, finish = FAR, min(task.deadline, board.marks[LIMIT], not_after)
    for n in range(task.after, task.after_end):
        link = net.links[n]
        if board.start[link.op] != NOWHERE:
            bound = latest_origin(net, n, board.finish[link.op] if link.to_finish else board.start[link.op])
            if link.from_finish:
                finish = min(finish, bound)
            else:
                start = min(start, bound)
    return first, _starts_by(net, op, start, finish)


@inlined
def extent(net: Net, board: Board, member: int) -> tuple[int, int]:
    """From a rule member's first start to its last finish; (FAR, NOWHERE) while none of it is placed."""
    first, last = FAR, NOWHERE
    for n in range(net.members[member].ops, net.members[member].ops_end):
        op = net.lists[n]
        if board.start[op] != NOWHERE:
            first, last = min(first, board.start[op]), max(last, board.finish[op])
    return first, last


@internal
def _past_clash(net: Net, board: Board, op: int, k: int, step: int) -> int:
    """`k` where a start there breaks no Not together rule, else the next start worth trying in that direction."""
    task = net.ops[op]
    start = net.slots[task.pattern, k]
    finish = finish_of(net, op, start)
    for n in range(task.apart, task.apart_end):
        member = net.lists[n]
        own_first, own_last = extent(net, board, member)
        rule = net.rules[net.members[member].rule]
        for other in range(rule.members, rule.members_end):
            first, last = extent(net, board, other)
            if other == member or max(finish, own_last) <= first or last <= min(start, own_first):
                continue
            if step > 0 and last <= own_first:
                return starts_from(net, op, last, 0)
            if step < 0 and first >= own_last:
                return _starts_by(net, op, FAR, first)
            # The rest of the member lies on the other side of the clash: it has to move as a whole.
            board.marks[CLASH_MEMBER], board.marks[CLASH_END] = member, last
            return FAR * step
    return k


@inlined
def pauses_wrongly(net: Net, op: int, k: int) -> bool:
    """Whether a start in this working slot would pause an operation that must not pause."""
    task = net.ops[op]
    if not task.no_pause or task.duration < 2:
        return False
    return net.slots[task.pattern, k + task.duration - 1] - net.slots[task.pattern, k] >= task.duration


@inlined
def _scan(net: Net, board: Board, op: int, first: int, last: int, step: int) -> int:
    """The first start that fits, going through working slots from `first` to `last` or back."""
    task = net.ops[op]
    length, pattern = task.duration, task.pattern
    k = first if step > 0 else last
    known = 0  # how many slots at the near end of the try are already known to have room
    while first <= k <= last:
        if pauses_wrongly(net, op, k):
            k, known = k + step, max(0, known - 1)
            continue
        if task.apart < task.apart_end:
            beyond = _past_clash(net, board, op, k, step)
            if beyond != k:
                k, known = beyond, 0
                continue
        # Looking from the far end lets one full slot rule out all the starts before it.
        near, reach = (k if step > 0 else k + length - 1), length
        while reach > known and full_row(net, board, op, net.slots[pattern, near + (reach - 1) * step]) == NOWHERE:
            reach -= 1
        if reach <= known:
            return net.slots[pattern, k]
        k, known = k + reach * step, length - reach
    return NOWHERE


@internal
def earliest_start(net: Net, board: Board, op: int, not_before: int) -> int:
    board.marks[EFFORT] += 1
    first, last = window(net, board, op, not_before, board.marks[LIMIT])
    return _scan(net, board, op, first, last, 1)


@internal
def latest_start(net: Net, board: Board, op: int, finish_by: int) -> int:
    board.marks[EFFORT] += 1
    first, last = window(net, board, op, net.ops[op].release, finish_by)
    return _scan(net, board, op, first, last, -1)


@inlined
def predecessors_placed(net: Net, board: Board, op: int) -> bool:
    for n in range(net.ops[op].before, net.ops[op].before_end):  # noqa: SIM110 - numba has no generators
        if board.start[net.links[n].op] == NOWHERE:
            return False
    return True


@compiled
def clear(net: Net, board: Board) -> None:
    """Leaves only the fixed starts on the board."""
    booked = 0
    for finish in board.finish:
        booked = max(booked, finish)
    for row in range(board.room.shape[0]):
        for slot in range(booked):
            board.room[row, slot] = net.empty_room[row, slot]
    for job in range(len(net.jobs)):
        board.placed[job] = 0
    for op in range(len(net.ops)):
        board.start[op] = board.finish[op] = NOWHERE
        if net.ops[op].fixed:
            put(net, board, op, net.ops[op].release)


@compiled
def lay_out(net: Net, board: Board, starts: Ints) -> None:
    """Puts a valid schedule on the board."""
    clear(net, board)
    for op in range(len(net.ops)):
        if starts[op] != NOWHERE:
            board.placed[net.ops[op].job] = 1
            if not net.ops[op].fixed:
                put(net, board, op, starts[op])
