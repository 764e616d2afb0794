"""From an operation's working slots to slots on the clock, and back."""

from wrenchplan.scheduling.kernel.arrays import Instance
from wrenchplan.scheduling.kernel.compiling import inlined
from wrenchplan.scheduling.kernel.records import FAR


@inlined
def finish_of(instance: Instance, op: int, start: int) -> int:
    task = instance.ops[op]
    if task.duration == 0:
        return start
    return instance.slots[task.calendar, instance.worked[task.calendar, start] + task.duration - 1] + 1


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
def starts_by(instance: Instance, op: int, start: int, finish: int) -> int:
    """The last working slot that starts and finishes no later than these. `finish` is within the horizon."""
    task = instance.ops[op]
    if task.duration == 0 or min(start, finish) < 0:
        return min(start, finish)
    last = instance.worked[task.calendar, finish] - task.duration
    return min(last, instance.worked[task.calendar, start + 1] - 1) if start < finish else last
