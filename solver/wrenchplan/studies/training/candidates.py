"""Who could learn what, and a rough guess at what it would add. The guess only says what to try first."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from wrenchplan.checks.obstacles import NOT_FOR_LACK_OF_PEOPLE, obstacles, with_followers
from wrenchplan.model.backlog import Backlog, Rank, Task, finish_of
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.model.records import Goal, Person
from wrenchplan.model.roster import Roster, minutes_of
from wrenchplan.model.timeline import telling_timeline, timeline_for
from wrenchplan.schema.cells import folded
from wrenchplan.schema.study_tables import TRAININGS
from wrenchplan.studies.listing import lines_of


class Skill(NamedTuple):
    name: str
    is_trade: bool

    def is_held_by(self, person: Person) -> bool:
        return self.name in (person.trades if self.is_trade else person.qualifications)


class Training(NamedTuple):
    skill: Skill
    person: Person
    alike: tuple[str, ...] = ()  # others for whom it would do just the same

    def __str__(self) -> str:
        return f"{self.person.name} {'as' if self.skill.is_trade else 'in'} {self.skill.name}"

    def given_in(self, plan: Plan) -> Plan:
        person, name = self.person, self.skill.name
        if self.skill.is_trade:
            trained = replace(person, other_trades=(*person.other_trades, name))
        else:
            trained = replace(person, qualifications=(*person.qualifications, name))
        return replace(plan, people=tuple(trained if one.name == person.name else one for one in plan.people))


def skills_of(backlog: Backlog, task: Task) -> Iterator[Skill]:
    yield from (Skill(name, True) for amount, name in task.operation.needs if amount and name in backlog.trades)
    yield from (Skill(one.qualification, False) for one in task.operation.qualifications)


def candidates(backlog: Backlog, problems: list[Problem]) -> list[Training]:
    """Every training that the work has a use for, and that the study's sheet allows."""
    staff, asked_of = backlog.staff, defaultdict[Skill, set[str]](set)
    for task in (task for task in backlog.tasks.values() if task.to_do):
        for skill in skills_of(backlog, task):
            asked_of[skill].update(name for _, name in task.operation.needs)
    allowed, known = lines_of(TRAININGS, backlog.plan, problems), {folded(skill.name) for skill in asked_of}
    for line in (line for line in allowed if folded(line["Learn"]) not in known):
        message = f"no work to do needs a trade or a qualification named {line['Learn']}"
        problems.append(line.problem("Learn", "unknown-skill", message))
    refuse_errors(problems)
    fixed, found = {name for one in backlog.plan.operations for name in one.fixed_names}, []

    def likeness(person: Person) -> object:
        away = frozenset((one.start, one.until) for one in staff.absences[person.name])
        skills = frozenset(person.trades), frozenset(person.qualifications)
        return person.trade, skills, staff.calendar_of(person), away, person.name in fixed and person.name

    for skill, trades in asked_of.items():
        own = [line for line in allowed if folded(line["Learn"]) == folded(skill.name)]
        learners = (
            person
            for person in (person for people in staff.of_trade.values() for person in people)
            if not skill.is_held_by(person)
            and (skill.name in staff.counted_trades if skill.is_trade else trades.intersection(person.trades))
            and (not allowed or any(_is_for(line, person) for line in own))
        )
        for first, *others in grouped_by(learners, likeness).values():
            found.append(Training(skill, first, tuple(one.name for one in others)))
    return found


def _is_for(line: Mapping[str, str | None], person: Person) -> bool:
    return (line["Own trade"] or person.trade) == person.trade and (line["Person"] or person.name) == person.name


def likeliest_first(backlog: Backlog, trainings: list[Training], worth: Mapping[Rank, float]) -> list[Training]:
    """Takes the plan as scheduled. A skill is dear where work wants it and its holders are busy."""
    staff, spans = backlog.staff, backlog.spans(backlog.plan.schedule)
    timeline, until = timeline_for(backlog, spans), backlog.clock.end or finish_of(spans)
    roster, on_duty = Roster(timeline, spans), {name: timeline.duty(name).between(0, until) for name in staff.people}
    named = Counter({name: sum(minutes_of(one.worked) for one in own) for name, own in roster.of_person.items()})
    most = max(on_duty.values(), default=0)
    wanted = _wanted(backlog, most, worth)

    def price(skill: Skill) -> float:
        holders = [person for person in staff.people.values() if skill.is_held_by(person)]
        room = sum(on_duty[one.name] * timeline.load_shares.get(one.trade, 1) for one in holders)
        return wanted[skill] * (min(1, sum(named[one.name] for one in holders) / room) ** 3 if room else 1)

    skills = {skill for one in trainings for skill in (one.skill, Skill(one.person.trade, True))}
    prices = {skill: price(skill) for skill in skills}

    def guess(one: Training) -> float:
        gained, lost = prices[one.skill], prices[Skill(one.person.trade, True)] * one.skill.is_trade
        return gained * gained / (gained + 2 * lost or 1) * on_duty[one.person.name] / (most or 1)

    # A skill that is wrongly guessed to be dear must not fill the whole shortlist.
    guesses, of_kind, of_skill = {}, Counter[object](), Counter[Skill]()
    for one in sorted(trainings, key=lambda one: (-guess(one), len(one.person.trades), len(one.person.qualifications))):
        kind = one.skill, one.person.trade, staff.calendar_of(one.person)
        guesses[one] = of_kind[kind] > 1, -guess(one) / 4 ** of_kind[kind] / (1 + of_skill[one.skill])
        of_kind[kind] += 1
        of_skill[one.skill] += 1
    return sorted(guesses, key=guesses.__getitem__)


def work_left_out(backlog: Backlog) -> list[Task]:
    """Without what waits for parts, or for production."""
    blocked, spans = obstacles(telling_timeline(backlog)), backlog.plan.schedule.spans
    shut_out = with_followers(backlog, {key: one for key, one in blocked.items() if one.code in NOT_FOR_LACK_OF_PEOPLE})
    return [task for key, task in backlog.tasks.items() if task.to_do and key not in spans and key not in shut_out]


def _wanted(backlog: Backlog, minutes: int, worth: Mapping[Rank, float]) -> dict[Skill, float]:
    """The worth of the best work that one more holder could do in so many minutes."""
    tasks, value, taken = work_left_out(backlog), defaultdict[Skill, float](float), Counter[Skill]()
    if is_shutdown := backlog.plan.goal is Goal.SHORTEST:
        tasks += (task for key, task in backlog.tasks.items() if key in backlog.plan.schedule.spans)
    for task in sorted(tasks, key=lambda task: backlog.ranks[task.order.id]):
        for skill in skills_of(backlog, task):
            own = task.minutes if is_shutdown else min(task.minutes, minutes - taken[skill])
            value[skill] += own * (1 if is_shutdown else worth[backlog.ranks[task.order.id]])
            taken[skill] += own
    return value
