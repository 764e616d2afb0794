"""Where one operation can go, given everything that is already placed."""

from wrenchplan.scheduling.kernel.arrays import (
    CONFLICT_END,
    CONFLICT_MEMBER,
    EFFORT,
    FAR,
    LIMIT,
    NOWHERE,
    Instance,
    Ints,
    State,
)
from wrenchplan.scheduling.kernel.compiling import compiled, inlined, internal


@inlined
def full_row(instance: Instance, state: State, op: int, slot: int) -> int:
    """The first limit that leaves no room for the operation in this slot, or NOWHERE."""
    for n in range(instance.ops[op].needs, instance.ops[op].needs_end):
        row, amount = instance.needs[n].row, instance.needs[n].amount
        while amount > 0:
            free = state.remaining[row, slot]
            if free < amount:
                return row
            if instance.rows[row].parent == NOWHERE:
                break
            amount -= max(0, free - instance.rows[row].threshold)
            row = instance.rows[row].parent
    return NOWHERE


@inlined
def _book(instance: Instance, state: State, op: int, start: int, sign: int) -> None:
    task = instance.ops[op]
    first = instance.worked[task.calendar, start]
    for n in range(task.needs, task.needs_end):
        need = instance.needs[n]
        if need.row == need.pool:
            for k in range(first, first + task.duration):
                state.remaining[need.pool, instance.slots[task.calendar, k]] -= sign * need.amount
            continue
        for k in range(first, first + task.duration):
            slot, row, amount = instance.slots[task.calendar, k], need.row, sign * need.amount
            while row != NOWHERE and amount != 0:
                short = instance.rows[row].threshold - state.remaining[row, slot]
                state.remaining[row, slot] -= amount
                amount = max(0, short + amount) - max(0, short)
                row = instance.rows[row].parent


@inlined
def finish_of(instance: Instance, op: int, start: int) -> int:
    task = instance.ops[op]
    if task.duration == 0:
        return start
    return instance.slots[task.calendar, instance.worked[task.calendar, start] + task.duration - 1] + 1


@internal
def place(instance: Instance, state: State, op: int, start: int) -> None:
    state.start[op], state.finish[op] = start, finish_of(instance, op, start)
    _book(instance, state, op, start, 1)


@internal
def remove(instance: Instance, state: State, op: int) -> None:
    if state.start[op] != NOWHERE:
        _book(instance, state, op, state.start[op], -1)
        state.start[op] = state.finish[op] = NOWHERE


@inlined
def earliest_target(instance: Instance, link: int, origin: int) -> int:
    """The first moment that a link allows its successor, given the predecessor's."""
    lag, calendar = instance.links[link].lag, instance.links[link].calendar
    if lag == 0:
        return origin
    k = instance.worked[calendar, origin] + lag - 1
    return 0 if k < 0 else instance.slots[calendar, min(k, instance.slots.shape[1] - 1)] + 1


@inlined
def latest_origin(instance: Instance, link: int, target: int) -> int:
    lag, calendar = instance.links[link].lag, instance.links[link].calendar
    if lag == 0:
        return target
    k = instance.worked[calendar, target] - lag
    return -1 if k < 0 else instance.slots[calendar, min(k, instance.slots.shape[1] - 1)]


@inlined
def starts_from(instance: Instance, op: int, start: int, finish: int) -> int:
    """The first working slot, by its number in the calendar, that starts and finishes no earlier than these."""
    task = instance.ops[op]
    if task.duration == 0:
        return max(start, finish)
    if max(start, finish) >= instance.worked.shape[1]:
        return FAR
    first = instance.worked[task.calendar, start]
    return max(first, instance.worked[task.calendar, finish - 1] - task.duration + 1) if finish > 0 else first


@inlined
def _starts_by(instance: Instance, op: int, start: int, finish: int) -> int:
    """The last working slot that starts and finishes no later than these. `finish` is within the horizon."""
    task = instance.ops[op]
    if task.duration == 0 or min(start, finish) < 0:
        return min(start, finish)
    last = instance.worked[task.calendar, finish] - task.duration
    return min(last, instance.worked[task.calendar, start + 1] - 1) if start < finish else last


@inlined
def window(instance: Instance, state: State, op: int, not_before: int, not_after: int) -> tuple[int, int]:
    """The first and last working slot that dates and the links to placed operations allow as a start."""
    task = instance.ops[op]
    start, finish = max(task.release, not_before), 0
    for n in range(task.before, task.before_end):
        link = instance.links[n]
        if state.start[link.op] != NOWHERE:
            bound = earliest_target(instance, n, state.finish[link.op] if link.from_finish else state.start[link.op])
            if link.to_finish:
                finish = max(finish, bound)
            else:
                start = max(start, bound)
    first = starts_from(instance, op, start, finish)
    start, finish = FAR, min(task.deadline, state.marks[LIMIT], not_after)
    for n in range(task.after, task.after_end):
        link = instance.links[n]
        if state.start[link.op] != NOWHERE:
            bound = latest_origin(instance, n, state.finish[link.op] if link.to_finish else state.start[link.op])
            if link.from_finish:
                finish = min(finish, bound)
            else:
                start = min(start, bound)
    return first, _starts_by(instance, op, start, finish)


@inlined
def extent(instance: Instance, state: State, member: int) -> tuple[int, int]:
    """From a rule member's first start to its last finish; (FAR, NOWHERE) while none of it is placed."""
    first, last = FAR, NOWHERE
    for n in range(instance.members[member].ops, instance.members[member].ops_end):
        op = instance.lists[n]
        if state.start[op] != NOWHERE:
            first, last = min(first, state.start[op]), max(last, state.finish[op])
    return first, last


@internal
def _past_conflict(instance: Instance, state: State, op: int, k: int, step: int) -> int:
    """`k` where a start there breaks no Not together rule, else the next start worth trying in that direction."""
    task = instance.ops[op]
    start = instance.slots[task.calendar, k]
    finish = finish_of(instance, op, start)
    for n in range(task.apart, task.apart_end):
        member = instance.lists[n]
        own_first, own_last = extent(instance, state, member)
        rule = instance.rules[instance.members[member].rule]
        for other in range(rule.members, rule.members_end):
            first, last = extent(instance, state, other)
            if other == member or max(finish, own_last) <= first or last <= min(start, own_first):
                continue
            if step > 0 and last <= own_first:
                return starts_from(instance, op, last, 0)
            if step < 0 and first >= own_last:
                return _starts_by(instance, op, FAR, first)
            # The rest of the member lies on the other side of the clash: it has to move as a whole.
            state.marks[CONFLICT_MEMBER], state.marks[CONFLICT_END] = member, last
            return FAR * step
    return k


@inlined
def pauses_wrongly(instance: Instance, op: int, k: int) -> bool:
    """Whether a start in this working slot would pause an operation that must not pause."""
    task = instance.ops[op]
    if not task.no_pause or task.duration < 2:
        return False
    return instance.slots[task.calendar, k + task.duration - 1] - instance.slots[task.calendar, k] >= task.duration


@inlined
def _scan(instance: Instance, state: State, op: int, first: int, last: int, step: int) -> int:
    """The first start that fits, going through working slots from `first` to `last` or back."""
    task = instance.ops[op]
    length, calendar = task.duration, task.calendar
    k = first if step > 0 else last
    known = 0  # how many slots at the near end of the try are already known to have room
    while first <= k <= last:
        if pauses_wrongly(instance, op, k):
            k, known = k + step, max(0, known - 1)
            continue
        if task.apart < task.apart_end:
            beyond = _past_conflict(instance, state, op, k, step)
            if beyond != k:
                k, known = beyond, 0
                continue
        # Looking from the far end lets one full slot rule out all the starts before it.
        near, reach = (k if step > 0 else k + length - 1), length
        while (
            reach > known
            and full_row(instance, state, op, instance.slots[calendar, near + (reach - 1) * step]) == NOWHERE
        ):
            reach -= 1
        if reach <= known:
            return instance.slots[calendar, k]
        k, known = k + reach * step, length - reach
    return NOWHERE


@internal
def earliest_start(instance: Instance, state: State, op: int, not_before: int) -> int:
    state.marks[EFFORT] += 1
    first, last = window(instance, state, op, not_before, state.marks[LIMIT])
    return _scan(instance, state, op, first, last, 1)


@internal
def latest_start(instance: Instance, state: State, op: int, finish_by: int) -> int:
    state.marks[EFFORT] += 1
    first, last = window(instance, state, op, instance.ops[op].release, finish_by)
    return _scan(instance, state, op, first, last, -1)


@inlined
def predecessors_placed(instance: Instance, state: State, op: int) -> bool:
    for n in range(instance.ops[op].before, instance.ops[op].before_end):
        if state.start[instance.links[n].op] == NOWHERE:
            return False
    return True


@compiled
def clear(instance: Instance, state: State) -> None:
    """Leaves only the fixed starts in the state."""
    booked = 0
    for finish in state.finish:
        booked = max(booked, finish)
    for row in range(state.remaining.shape[0]):
        for slot in range(booked):
            state.remaining[row, slot] = instance.capacity[row, slot]
    for job in range(len(instance.jobs)):
        state.placed[job] = 0
    for op in range(len(instance.ops)):
        state.start[op] = state.finish[op] = NOWHERE
        if instance.ops[op].fixed:
            place(instance, state, op, instance.ops[op].release)


@compiled
def restore(instance: Instance, state: State, starts: Ints) -> None:
    """Puts a valid schedule in the state."""
    clear(instance, state)
    for op in range(len(instance.ops)):
        if starts[op] != NOWHERE:
            state.placed[instance.ops[op].job] = 1
            if not instance.ops[op].fixed:
                place(instance, state, op, starts[op])
