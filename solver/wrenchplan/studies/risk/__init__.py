"""How likely a finish date is, when durations are in doubt and every crew keeps its order of jobs."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from wrenchplan.model.backlog import Backlog, Task, finish_of
from wrenchplan.model.clock import HOUR, WEEK, Clock
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Problem, Severity, refuse_errors
from wrenchplan.model.results import ResultTable
from wrenchplan.model.timeline import Numbers, Timeline
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import DOUBTS, FINISH_BY, HIGH, LOW, OPTIMISTIC, PESSIMISTIC, RUNS
from wrenchplan.studies.answer import Answer, tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.listing import StudySettings, lines_of
from wrenchplan.studies.risk.simulating import Chain, Run, chain_of, simulate
from wrenchplan.studies.scheduled import scheduled_backlog

DURATIONS_AT_ONCE = 400_000
CHANCES = ("Chance (%)", "Finish by", "Hours from the start")
CRITICAL = ("Operation", "Job", "Critical (%)", "Optimistic (h)", "Likely (h)", "Pessimistic (h)")
PERCENTS = (5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95)


@dataclass(frozen=True, kw_only=True, eq=False)
class Risk(Answer):
    clock: Clock
    finishes: Numbers  # sorted
    marks: dict[str, int]  # the finishes that have a name


def new_run(chain: Chain) -> Run:
    return Run(*(np.zeros(len(part), np.int64) for part in (chain.ops, chain.ops, chain.arcs, chain.ops)))


def _played(chain: Chain, points: Values, runs: int, effort: Effort) -> tuple[Numbers, Values]:
    """Each run's finish, and each operation's share of the runs in which it is critical. Durations are beta-PERT."""
    (low, likely, high), rng, run = points, np.random.default_rng(0), new_run(chain)
    lean = np.divide(likely - low, high - low, out=np.zeros(len(low)), where=high > low)
    finishes, critical, done = np.zeros(runs, np.int64), np.zeros(len(low), np.int64), 0
    simulate(chain, run, np.zeros((0, len(low)), np.int64), finishes, critical)  # it compiles
    effort.restart()
    while done < runs and not (done and effort.is_over()):
        count = min(runs - done, 1 + DURATIONS_AT_ONCE // len(low))
        drawn = low + (high - low) * rng.beta(1 + 4 * lean, 5 - 4 * lean, (count, len(low)))
        simulate(chain, run, np.rint(drawn).astype(np.int64), finishes[done:], critical)
        done += count
    return np.sort(finishes[:done]), critical / done


def answer(plan: Plan, effort: Effort) -> Risk:
    problems: list[Problem] = []
    settings = StudySettings(plan, problems)
    runs, target, backlog = settings[RUNS], settings[FINISH_BY], scheduled_backlog(plan, effort, problems)
    spans, clock = backlog.spans(backlog.plan.schedule), backlog.clock
    planned = finish_of(spans)
    chain, tasks = chain_of(Timeline(backlog, 12 * planned + 8 * WEEK), spans)
    points = three_points(plan, tasks, settings, problems)
    refuse_errors(problems)
    finishes, critical = _played(chain, points, runs, effort)
    by = {percent: int(np.percentile(finishes, percent, method="inverted_cdf")) for percent in PERCENTS}
    date = clock.closing(target) if target else clock.end
    chance, as_planned = (float((finishes <= (moment or 0)).mean()) for moment in (date, planned))
    often = [n for n in np.lexsort((points[0] - points[2], -critical)).tolist() if critical[n]]
    hours = points.round() / HOUR
    rows = [(tasks[n].key, tasks[n].title, tidy(round(100 * critical[n], 1)), *map(tidy, hours[:, n])) for n in often]
    by_doubt = np.argsort(critical * (points[0] - points[2]))
    telling = [tasks[n].key for n in by_doubt[:3] if critical[n] * np.ptp(points[:, n])]
    sentences = [
        f"Half of {counted(len(finishes), 'run')} finish by {clock.closing_words(by[50])} (P50).",
        f"The planned finish, {clock.closing_words(planned)}, is met in {as_planned:.0%} of them.",
        f"The chance of finishing by {clock.closing_words(date)} is {chance:.0%}." if date else "",
        f"To be 80% sure, allow {number((by[80] - planned) / HOUR)} h more than planned." if by[80] > planned else "",
        f"Watch {listed(telling)}: often critical, and most in doubt." if telling else "",
    ]
    chances = [(percent, clock.moment(minute), tidy(minute / HOUR)) for percent, minute in by.items()]
    return Risk(
        headline=f"80% sure to finish by {clock.closing_words(by[80])} (P80)",
        sentences=list(filter(None, sentences)),
        tables=[ResultTable("Chances", CHANCES, chances), ResultTable("Critical", CRITICAL, rows)],
        data={
            "runs": len(finishes),
            "planned_hours": tidy(planned / HOUR),
            "p50_hours": tidy(by[50] / HOUR),
            "p80_hours": tidy(by[80] / HOUR),
            "p50": clock.moment(by[50]).isoformat(),
            "p80": clock.moment(by[80]).isoformat(),
            "chance": chance if date else None,
            "critical": {tasks[n].key: tidy(critical[n]) for n in often},
        },
        warnings=problems,
        clock=clock,
        finishes=finishes,
        marks={"Planned": planned, "P50": by[50], "P80": by[80]} | ({"To meet": date} if date else {}),
    )


def three_points(plan: Plan, tasks: Sequence[Task], settings: StudySettings, problems: list[Problem]) -> Values:
    """The least, the most likely and the most minutes. Of started work, what remains has the same spread."""
    low, high = settings[OPTIMISTIC] / 100, settings[PESSIMISTIC] / 100
    if high < 1:
        message = f"{PESSIMISTIC.heading} is a share of the duration, and so at least 100"
        problems.append(Problem("three-points", Severity.ERROR, settings.place(PESSIMISTIC), message))
    shares, own = np.tile([low, 1.0, high], (len(tasks), 1)), {task.key: n for n, task in enumerate(tasks)}
    for line in (line for line in lines_of(DOUBTS, plan, problems) if line["Operation"] in own):
        n = own[line["Operation"]]
        likely = tasks[n].operation.duration_hours
        for point, heading, sign, side in ((0, LOW, 1, "above"), (2, HIGH, -1, "below")):
            if (hours := line[heading]) is not None and sign * (hours - likely) > 0:
                message = f"{number(hours)} h is {side} the duration of {tasks[n].key}, {number(likely)} h"
                problems.append(line.problem(heading, "three-points", message))
            elif hours is not None and likely:
                shares[n, point] = hours / likely
    return np.asarray(shares.T * [task.minutes for task in tasks])


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    """Adds the selected operations or, with none, all that are scheduled or to do."""
    settings, tasks, listing = StudySettings(plan, []), Backlog(plan).tasks, Listing(DOUBTS, plan)
    known, shares = set(listing.names()), (settings[OPTIMISTIC] / 100, settings[PESSIMISTIC] / 100)
    keys = (key for key in selection or plan.schedule.spans or tasks if key in tasks and key not in known)
    rows = [
        (task.key, *(round(task.operation.duration_hours * share, 2) for share in shares), task.title or None)
        for task in map(tasks.__getitem__, keys)
        if task.to_do and task.minutes
    ]
    return [listing.with_rows_added(rows)]
