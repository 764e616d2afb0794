"""Whether the work that stops a TAG could fit one of its windows."""

from collections.abc import Callable, Mapping, Sequence

from wrenchplan.model.backlog import Dependency, Task
from wrenchplan.model.clock import WEEK
from wrenchplan.model.graph import forward_order
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.timeline import Timeline
from wrenchplan.model.words import day_words, hours
from wrenchplan.model.working_time import Stretch, WorkingTime

NEVER = 2**40


class StopWork:
    """The operations that stop one TAG, with the links of their order, which may lead through its other operations.

    It tells whether the stop fits a window with the plant empty. Only links and working time count as proof.
    """

    def __init__(self, timeline: Timeline, stopping: Sequence[Task], links: Sequence[Dependency] = ()) -> None:
        self._timeline, self._stopping = timeline, {task.key: task for task in stopping}
        self._into: Mapping[str, list[Dependency]] = grouped_by(links, lambda link: link.after)
        keys = list(dict.fromkeys([*self._stopping, *(key for link in links for key in link[:2])]))
        number = {key: n for n, key in enumerate(keys)}
        order = forward_order(len(keys), [(number[link.before], number[link.after]) for link in links])
        self._first_to_last = [timeline.backlog.tasks[keys[n]] for n in order]

    def _finish(self, start: int, works_of: Callable[[Task], WorkingTime], dated: bool = True) -> int:
        """A stop that begins no earlier than `start` ends no earlier than this."""
        tasks, dates = self._timeline.backlog.tasks, dict[str, Stretch]()
        for task in self._first_to_last:
            links = [link for link in self._into.get(task.key, ()) if link.before in dates]
            if not links and task.key not in self._stopping:
                continue
            least = [max(start * (task.key in self._stopping), task.earliest * dated), 0]
            for link in links:
                moment = _after_lag(works_of(tasks[link.before]), dates[link.before][link.type.from_finish], link.lag)
                least[link.type.to_finish] = max(least[link.type.to_finish], moment)
            works = works_of(task)
            begun = (
                works.first_stretch_for(least[0], task.minutes if task.no_pause else 1) if task.minutes else least[0]
            )
            finish = None if begun is None else works.finish(begun, task.minutes)
            dates[task.key] = (NEVER if begun is None else begun, max(NEVER if finish is None else finish, least[1]))
        return max((dates[key][1] for key in self._stopping if key in dates), default=0)

    def why_no_window(self, tag: str) -> str | None:
        """None where it may fit. The TAG must have a window."""
        timeline, clock = self._timeline, self._timeline.backlog.clock
        windows = timeline.released(tag).stretches()
        longest = max(self._stopping.values(), key=lambda task: task.minutes)
        is_endless = clock.end is None and windows[-1][1] == timeline.length and windows[-1][1] - windows[-1][0] >= WEEK
        if not longest.minutes or is_endless:
            return None
        if any(end - start >= longest.minutes and self._finish(start, timeline.of) <= end for start, end in windows):
            return None
        name, earliest = timeline.governing_tag(tag), max(task.earliest for task in self._stopping.values())
        if not (windows := tuple(window for window in windows if window[1] > earliest)):
            return f"{name} has no window from {clock.words(earliest)} on, when this job is ready"
        always = WorkingTime([(0, NEVER)])
        needed = self._finish(0, lambda _: always, dated=False)

        def usable(window: Stretch) -> int:
            return timeline.of(longest).between(max(window[0], longest.earliest), window[1])

        if not any(map(usable, windows)):
            return f"{name} is released only when this job cannot be worked on"
        is_too_long = all(end - start < needed for start, end in windows)
        start, end = best = max(windows, key=(lambda window: window[1] - window[0]) if is_too_long else usable)
        released = f"{name} is released for {hours(end - start)} on {day_words(clock.moment(start))}"
        released += " at best" if windows[1:] else ""
        if is_too_long:
            return f"{released}, and this job needs {hours(needed)}"
        if usable(best) < needed and all(timeline.of(one) is timeline.of(longest) for one in self._stopping.values()):
            return f"{released}; this job needs {hours(needed)}, and can be worked on for {hours(usable(best))} of them"
        return f"{released}, and this job's shifts and dates do not let it finish in that time"


def _after_lag(works: WorkingTime, origin: int, lag: int) -> int:
    """The first moment that a link allows. Where the working time runs out, the lag ends no sooner than it does."""
    if lag >= 0:
        moment = works.finish(origin, lag)
        return origin + lag if moment is None else moment
    return works.finish(0, max(0, works.worked_by(origin) + lag)) or 0
