"""How likely a finish date is, when durations are in doubt and every crew keeps its order of jobs."""

from dataclasses import dataclass

import numpy as np

from wrenchplan.model.backlog import finish_of
from wrenchplan.model.clock import HOUR, WEEK, Clock
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.model.results import ResultTable
from wrenchplan.model.timeline import Numbers, Timeline
from wrenchplan.model.words import counted, listed, number
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import FINISH_BY, RUNS
from wrenchplan.studies.answer import Answer, tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.listing import StudySettings
from wrenchplan.studies.risk.chain import chain_of
from wrenchplan.studies.risk.inputs import three_points
from wrenchplan.studies.risk.simulating import Chain, Run, simulate
from wrenchplan.studies.scheduled import scheduled_backlog

DURATIONS_AT_ONCE = 400_000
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
    (low, likely, high), dice, run = points, np.random.default_rng(0), new_run(chain)
    lean = np.divide(likely - low, high - low, out=np.zeros(len(low)), where=high > low)
    finishes, critical, done = np.zeros(runs, np.int64), np.zeros(len(low), np.int64), 0
    simulate(chain, run, np.zeros((0, len(low)), np.int64), finishes, critical)  # it compiles
    effort.restart()
    while done < runs and not (done and effort.is_over()):
        count = min(runs - done, 1 + DURATIONS_AT_ONCE // len(low))
        drawn = low + (high - low) * dice.beta(1 + 4 * lean, 5 - 4 * lean, (count, len(low)))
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
    rows = [
        (tasks[n].key, tasks[n].title, tidy(round(100 * critical[n], 1)), *map(tidy, points[:, n].round() / HOUR))
        for n in often
    ]
    telling = [
        tasks[n].key for n in np.argsort(critical * (points[0] - points[2]))[:3] if critical[n] * np.ptp(points[:, n])
    ]
    sentences = [
        f"Half of {counted(len(finishes), 'run')} finish by {clock.closing_words(by[50])} (P50).",
        f"The planned finish, {clock.closing_words(planned)}, is met in {as_planned:.0%} of them.",
        f"The chance of finishing by {clock.closing_words(date)} is {chance:.0%}." if date else "",
        f"To be 80% sure, allow {number((by[80] - planned) / HOUR)} h more than planned." if by[80] > planned else "",
        f"Watch {listed(telling)}: often critical, and most in doubt." if telling else "",
    ]
    return Risk(
        headline=f"80% sure to finish by {clock.closing_words(by[80])} (P80)",
        sentences=list(filter(None, sentences)),
        tables=[
            ResultTable(
                "Chances",
                ("Chance (%)", "Finish by", "Hours from the start"),
                [(percent, clock.moment(minute), tidy(minute / HOUR)) for percent, minute in by.items()],
            ),
            ResultTable(
                "Critical",
                ("Operation", "Job", "Critical (%)", "Optimistic (h)", "Likely (h)", "Pessimistic (h)"),
                rows,
            ),
        ],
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
