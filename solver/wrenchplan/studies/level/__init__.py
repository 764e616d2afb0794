"""The same work by the same date, with head counts as even as can be found (Wagner's model)."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wrenchplan.analysis.load import Load, loads
from wrenchplan.model.backlog import Spans, finish_of
from wrenchplan.model.clock import DAY, HOUR, Clock
from wrenchplan.model.plan import OtherSheet, Plan, trade_names
from wrenchplan.model.problems import Place, Problem, Severity, refusal, refuse_errors
from wrenchplan.model.results import ResultTable
from wrenchplan.model.size_limits import MOST_LEVELLING_PERIODS, past_limit
from wrenchplan.model.timeline import Numbers, Steps, Timeline, timeline_for
from wrenchplan.model.words import counted, hours, number
from wrenchplan.schema.study_tables import LEVEL_PERIOD, WEIGHTS
from wrenchplan.studies.answer import Answer, tidy
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.level.search import levelled
from wrenchplan.studies.listing import StudySettings, lines_of
from wrenchplan.studies.scheduled import scheduled_backlog


class Heads(NamedTuple):
    """The most who are at work at once, in each period in which the trade is on duty."""

    periods: Numbers
    counts: Numbers

    @property
    def changes(self) -> int:
        return int(np.abs(np.diff(self.counts, prepend=0, append=0)).sum())

    @property
    def peak(self) -> int:
        return int(self.counts.max(initial=0))


@dataclass(frozen=True, kw_only=True, eq=False)
class Levelling(Answer):
    clock: Clock
    cuts: Numbers
    before: dict[str, Heads]
    after: dict[str, Heads]


def heads_by_period(timeline: Timeline, spans: Spans, cuts: Numbers) -> dict[str, Heads]:
    def heads(load: Load) -> Heads:
        edges = np.union1d(load.edges[load.edges < cuts[-1]], cuts[:-1])
        counts = np.maximum.reduceat(Steps(load.edges, load.used).at(edges), np.searchsorted(edges, cuts[:-1]))
        periods = np.flatnonzero(timeline.capacity(load.resource).totals(cuts))
        return Heads(periods, counts[periods])

    return {load.resource: heads(load) for load in loads(timeline, spans, int(cuts[-1])) if load.used_minutes}


def answer(plan: Plan, effort: Effort, objective: str = "changes") -> Levelling:
    problems: list[Problem] = []
    settings, lines = StudySettings(plan, problems), lines_of(WEIGHTS, plan, problems)
    period = settings[LEVEL_PERIOD]
    refuse_errors(problems)
    backlog = scheduled_backlog(plan, effort, problems)
    spans, clock, period = backlog.spans(backlog.plan.schedule), backlog.clock, backlog.clock.round_up(period * HOUR)
    finish = max(1, finish_of(spans))
    if (count := -(-finish // period)) > MOST_LEVELLING_PERIODS:
        message = f"this gives {past_limit(count, 'periods', MOST_LEVELLING_PERIODS)}; make it longer"
        raise refusal("too-large", message, settings.place(LEVEL_PERIOD))
    first = clock.first_midnight if period % DAY == 0 else 0  # days begin at midnight
    cuts = np.unique(np.clip(np.arange(first, finish + period, period), 0, finish))
    timeline = timeline_for(backlog, spans)  # to the End, as Load is a share of the whole period
    before = heads_by_period(timeline, spans, cuts)
    weights = {line["Trade"]: line["Weight"] for line in lines} or dict.fromkeys(trade_names(plan), 1.0)
    if not (weights := {trade: weight for trade, weight in weights.items() if trade in before}):
        raise refusal("no-work", "none of these trades has scheduled work", Place(WEIGHTS.sheet))
    new = levelled(timeline, spans, weights, cuts, objective == "peak", effort)
    if new is None:
        message = (
            "some of the scheduled work finds no team that can stay on it, so nothing has moved; schedule again first"
        )
        new, problems = backlog.plan, [*problems, Problem("not-levelled", Severity.WARNING, Place(), message)]
    after = heads_by_period(timeline, backlog.spans(new.schedule), cuts)
    old_score = sum(weight * getattr(before[trade], objective) for trade, weight in weights.items())
    score = sum(weight * getattr(after[trade], objective) for trade, weight in weights.items())
    if not (gains := score < old_score and not math.isclose(score, old_score)):
        new, after, score = backlog.plan, before, old_score
    new_spans = backlog.spans(new.schedule)
    moved = [key for key in spans if new_spans[key] != spans[key]]
    least = sum(weight * _least_peak(timeline, spans, trade, finish) for trade, weight in weights.items())
    least *= 2 if objective == "changes" else 1  # up to the peak, and down again
    pairs = [(trade, before[trade], after[trade]) for trade in weights]
    rows = [(t, a.changes, b.changes, a.peak, b.peak, int(a.counts.sum()), int(b.counts.sum())) for t, a, b in pairs]
    is_least, is_weighted = math.isclose(score, least), set(weights.values()) != {1}
    figure = "People come or go {} times" if objective == "changes" else "The trades' peaks add up to {} people"
    figure = figure.format(number(score))
    headings = (
        "Trade",
        *(f"{what} {when}" for what in ("Come or go", "Peak", "Head counts summed") for when in ("before", "after")),
    )
    starts = [clock.moment(cut) for cut in cuts.tolist()]
    heads = [(t, starts[n], int(a), int(b)) for t, old, now in pairs for n, a, b in zip(*old, now.counts, strict=True)]
    moves = [(k, backlog.tasks[k].title, clock.moment(spans[k][0]), clock.moment(new_spans[k][0])) for k in moved]
    return Levelling(
        headline=f"{figure}, down from {number(old_score)}" if gains else "Levelling gains nothing here",
        sentences=[
            f"That moves {counted(len(moved), 'operation')}, and all is still done by {clock.closing_words(finish)}."
            if gains
            else f"{figure}, and the schedule stays as it is.",
            "That is the least possible." if is_least else f"No schedule can get below {number(least)}.",
            f"A trade's head count is the most at work at once within {hours(period)}."
            + " Coming at the start and going at the end count too." * (objective == "changes"),
            *(["In these figures, each trade counts times its Weight."] if is_weighted else []),
        ],
        tables=[
            ResultTable("Trades", headings, rows),
            ResultTable("Head counts", ("Trade", "From", "People before", "People after"), heads),
            ResultTable("Moved", ("Operation", "Job", "Start before", "Start after"), moves),
        ],
        data={
            "status": "optimal" if is_least else "feasible",
            "before": tidy(old_score),
            "after": tidy(score),
            "bound": tidy(least),
            "moved": moved,
            "head_counts": {trade: after[trade].counts.tolist() for trade in weights},
        },
        warnings=problems,
        plan=new,
        clock=clock,
        cuts=cuts,
        before={trade: before[trade] for trade in weights},
        after=after,
    )


def _least_peak(timeline: Timeline, spans: Spans, trade: str, finish: int) -> int:
    tasks = map(timeline.backlog.tasks.__getitem__, spans)
    needs = [(amount, task.minutes) for task in tasks for amount, name in task.needs if name == trade and task.minutes]
    on_duty = timeline.with_at_least(trade, 1).between(0, finish)
    return max(max(needs)[0], math.ceil(sum(amount * minutes for amount, minutes in needs) / on_duty))


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    return [WEIGHTS.sheet_with((trade, 1) for trade in trade_names(plan))]
