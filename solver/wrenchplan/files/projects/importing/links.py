"""Links, with the helping operations that those of summary tasks and those in elapsed time call for."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime

from wrenchplan.files.projects.importing.moments import in_hours, latest, within_years
from wrenchplan.files.projects.importing.names import UniqueNames
from wrenchplan.files.projects.importing.outline import Outline
from wrenchplan.files.projects.notes import Note, Notes
from wrenchplan.files.projects.project import Activity, Project, Relation
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.clock import HOUR, LONGEST_PERIOD
from wrenchplan.model.graph import back_arcs
from wrenchplan.model.pacing import give_way
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import FINISHED, ROUND_THE_CLOCK, Link, LinkType, Operation, Status
from wrenchplan.model.size_limits import LARGEST_NUMBER
from wrenchplan.model.timeline import Timeline

DANGLING = Note("lost-link", "link", "links with a task that is not imported are left out")
CIRCULAR = Note("circular", "link", "links that would make tasks wait for each other are left out")
PERCENT = Note("percent-lag", "link", "lags in percent are now hours, and no longer follow the duration")
ELAPSED = Note("elapsed-lag", "link", "a lag in elapsed time is now an operation of its own, on the calendar 24/7")
OF_SUMMARY = Note("summary-link", "link", "links of a summary task now join the operations below it")
ONE_END = Note(
    "summary-end", "link", "a link from a summary task's start, or to its finish, now joins its first or last operation"
)
GATES = Note("gates", "milestone", "a milestone is added where many operations would each be linked to many")
LAG_CALENDAR = Note(
    "lag-calendar", "link", "lags count in the predecessor's working time here, and did not in the file"
)
MOST_DIRECT_LINKS = 30
SHORTENED = Note("lag-begun", "link", "a lag from the start of begun work is shortened by the hours that are done")
STILL_RUNS = Note("lag-runs", "link", "a lag that still runs after finished work is now an Earliest start")


class Links:
    def __init__(self, project: Project, outline: Outline, notes: Notes) -> None:
        self._outline, self._notes = outline, notes
        self._operations = {operation.key: operation for operation in outline.operations.values()}
        self._keys = UniqueNames(None, taken=self._operations)
        self._gates: dict[tuple[str, bool], str] = {}
        self._ends: dict[tuple[str, bool], str] = {}
        self._links: dict[Link, None] = {}
        self.elapsed: set[tuple[str, str]] = set()  # links from finished work whose lag is in elapsed time
        self.added: list[Operation] = []
        self._below: dict[str, list[str]] = defaultdict(list)
        for uid in outline.operations:
            above = uid
            while above:
                self._below[above].append(uid)
                above = outline.tasks[above].parent
        for relation in project.relations:
            give_way()
            self._add(relation)
        circular = _closing_a_cycle(list(self._links))
        self.rows = [link for link in self._links if link not in circular]
        for link in circular:
            notes.add(CIRCULAR, f"{link.before} to {link.after}")

    def _add(self, relation: Relation) -> None:
        tasks, kind = self._outline.tasks, relation.type
        label = " to ".join(tasks[uid].label if uid in tasks else f"task {uid}" for uid in relation[:2])
        if relation.before not in self._below or relation.after not in self._below:
            self._notes.add(DANGLING, label)
            return
        before, after = tasks[relation.before], tasks[relation.after]
        if self._is_within(before, after) or self._is_within(after, before):
            self._notes.add(CIRCULAR, label)
            return
        lag = relation.lag
        if relation.is_percent and lag:
            lag *= before.minutes / 100
            self._notes.add(PERCENT, label)
        lag = max(-LARGEST_NUMBER * HOUR, min(round(lag), LARGEST_NUMBER * HOUR))
        if before.is_summary or after.is_summary:
            is_exact = not ((before.is_summary and not kind.from_finish) or (after.is_summary and kind.to_finish))
            self._notes.add(OF_SUMMARY if is_exact else ONE_END, label)
        tails = self._below[before.uid] if kind.from_finish else [self._end(before, False)]
        heads = [self._end(after, True)] if kind.to_finish else self._below[after.uid]
        is_many = len(tails) * len(heads) > MOST_DIRECT_LINKS
        origins = self._joined(before, tails, True, is_many or bool(lag and relation.is_elapsed))
        targets = self._joined(after, heads, False, is_many)
        origin, target = self._operations[origins[0]], self._operations[targets[0]]
        counts_all_hours = origin.calendar == ROUND_THE_CLOCK and not origin.needs
        if lag and relation.is_elapsed and origin.status in FINISHED:
            self.elapsed.update((origin.key, key) for key in targets)
        elif lag and relation.is_elapsed and not counts_all_hours:
            self._notes.add(ELAPSED, label)
            wait = self._wait(origin, after, max(lag, 0))
            self._links[Link(origin.key, wait, LinkType(f"{kind[0]}S"))] = None
            origins, kind, lag = [wait], LinkType(f"F{kind[1]}"), min(lag, 0)
        elif lag and relation.on_successors_calendar and not relation.is_elapsed and origin.calendar != target.calendar:
            self._notes.add(LAG_CALENDAR, label)
        self._links |= dict.fromkeys(Link(a, b, kind, in_hours(lag)) for a in origins for b in targets)

    def _is_within(self, task: Activity, other: Activity) -> bool:
        while task is not other and task.parent:
            task = self._outline.tasks[task.parent]
        return task is other

    def _end(self, task: Activity, is_last: bool) -> str:
        """The task below a summary that starts first, or finishes last, in the file."""
        if (task.uid, is_last) not in self._ends:
            below = [self._outline.tasks[uid] for uid in self._below[task.uid]]
            last = max(reversed(below), key=lambda one: one.finish or datetime.min)
            first = min(below, key=lambda one: one.start or datetime.max)
            self._ends |= {(task.uid, True): last.uid, (task.uid, False): first.uid}
        return self._ends[task.uid, is_last]

    def _joined(self, task: Activity, uids: list[str], is_finish: bool, as_one: bool) -> list[str]:
        """The operations' names or, `as_one`, that of a milestone at their finish or start."""
        operations = self._outline.operations
        if len(uids) == 1 or not as_one:
            return [operations[uid].key for uid in uids]
        if (task.uid, is_finish) not in self._gates:
            word = "Finish" if is_finish else "Start"
            is_over = all(operations[uid].status in FINISHED for uid in uids)
            beside = operations[uids[-1 if is_finish else 0]]
            status = Status.DONE if is_over else Status.OPEN
            gate = self._new(Operation(beside.order, word, f"{word} of {task.name or task.code}", status=status))
            self._gates[task.uid, is_finish] = gate
            keys = (operations[uid].key for uid in uids)
            self._links |= dict.fromkeys(Link(key, gate) if is_finish else Link(gate, key) for key in keys)
            self._notes.add(GATES, gate)
        return [self._gates[task.uid, is_finish]]

    def _wait(self, origin: Operation, after: Activity, minutes: int) -> str:
        text = f"Wait before {after.name or after.code}"
        wait = Operation(origin.order, f"{origin.id} wait", text, in_hours(minutes), calendar=ROUND_THE_CLOCK)
        return self._new(wait)

    def _new(self, wanted: Operation) -> str:
        key = self._keys.claim(wanted.key, is_ours=True)
        number, description = key[len(wanted.order) + 1 :], wanted.description[:255].strip()
        self._operations[key] = replace(wanted, id=number, description=description)
        self.added.append(self._operations[key])
        return key


def _closing_a_cycle(links: list[Link]) -> dict[Link, None]:
    keys = dict.fromkeys([*(link.before for link in links), *(link.after for link in links)])
    number = {key: n for n, key in enumerate(keys)}
    arcs = [(number[link.before], number[link.after]) for link in links]
    closing = back_arcs(len(keys), arcs)
    return dict.fromkeys(link for link, arc in zip(links, arcs, strict=True) if arc in closing)


def with_running_lags(plan: Plan, tasks: dict[str, Activity], elapsed: set[tuple[str, str]], notes: Notes) -> Plan:
    """What is left of a lag once its predecessor has begun. The rules here would restart it, or forget it."""
    operations = {operation.key: operation for operation in plan.operations}
    links, after_finished = [], []
    for link in plan.links:
        give_way()
        task = tasks.get(link.before)
        if task and link.lag_hours > 0 and task.status is Status.STARTED and not link.type.from_finish:
            if task.remaining is not None and task.remaining < task.minutes:
                link = replace(link, lag_hours=in_hours(max(0, link.lag_hours * HOUR - task.minutes + task.remaining)))
                notes.add(SHORTENED, f"{link.before} to {link.after}")
        elif task and link.lag_hours > 0 and task.status is Status.DONE and not link.type.to_finish:
            origin = task.finish if link.type.from_finish else task.start
            if origin and operations[link.after].status is Status.OPEN:
                after_finished.append((link, origin))
        links.append(link)
    for link, over in _ends_of_lags(plan, after_finished, elapsed):
        if over > plan.settings.start:
            waiting = operations[link.after]
            operations[link.after] = replace(waiting, earliest_start=latest(waiting.earliest_start, over))
            notes.add(STILL_RUNS, f"{link.before} to {link.after}")
    return replace(plan, links=tuple(links), operations=tuple(operations.values()))


def _ends_of_lags(
    plan: Plan, lags: list[tuple[Link, datetime]], elapsed: set[tuple[str, str]]
) -> list[tuple[Link, datetime]]:
    if not lags:
        return []
    backlog = Backlog(replace(plan, settings=replace(plan.settings, start=min(origin for _, origin in lags))))
    timeline, clock, ends = Timeline(backlog, LONGEST_PERIOD), backlog.clock, []
    for link, origin in lags:
        is_elapsed = (link.before, link.after) in elapsed
        works = timeline.calendar(ROUND_THE_CLOCK if is_elapsed else backlog.tasks[link.before].operation.calendar)
        if (minute := works.finish(clock.minute(origin), round(link.lag_hours * HOUR))) is not None:
            ends.append((link, within_years(clock.moment(minute))))
    return ends
