"""The plan's people as the rules see them: who can fill which place in a team, and what that limits."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import cycle
from typing import NamedTuple

from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.matching import most_matched, tightest_unions
from wrenchplan.model.plan import Plan, trade_names
from wrenchplan.model.records import Need, Operation, Person
from wrenchplan.model.words import listed

Names = frozenset[str]


class Seat(NamedTuple):
    """One place in an operation's team."""

    trade: str
    qualifications: Names = frozenset()
    fixed_names: Names = frozenset()  # one of these must fill it

    @property
    def is_plain(self) -> bool:
        return not (self.qualifications or self.fixed_names)

    def __str__(self) -> str:
        if self.fixed_names:
            return f"{self.trade} named {' or '.join(sorted(self.fixed_names))}"
        return f"{self.trade} with {listed(sorted(self.qualifications))}" if self.qualifications else self.trade


class Pool(NamedTuple):
    """People whom the scheduler treats as a resource of their own."""

    people: Names
    is_fixed_name: bool = False
    trades: tuple[str, ...] = ()  # every place of these counts in it, and so do their hands that have no name


class Staff:
    def __init__(self, plan: Plan) -> None:
        self.people = {person.name: person for person in reversed(plan.people) if person.name}
        self.of_trade: dict[str, list[Person]] = {}  # by their own trade
        for person in plan.people:
            if self.people.get(person.name) is person:
                self.of_trade.setdefault(person.trade, []).append(person)
        self.absences = grouped_by(plan.absences, lambda absence: absence.person)
        self._trades = set(trade_names(plan))
        self.able_in = {trade: list(people) for trade, people in self.of_trade.items()}  # with those of other trades
        self.shared_trades: set[str] = set()  # that have a person in common with another
        for person in (person for people in self.of_trade.values() for person in people if person.other_trades):
            for trade in filter(self._trades.__contains__, person.trades[1:]):
                self.able_in.setdefault(trade, []).append(person)
                self.shared_trades |= {person.trade, trade}
        self._calendars = {row.name: row.calendar for row in reversed(plan.resources)}
        self._holders: dict[Seat, Names] = {}
        self.counted_trades = {row.name for row in plan.resources if row.from_people}
        self._seats: dict[object, Counter[Seat]] = {}
        self.pools: dict[str, Pool] = {}
        self.has_every_pool = True  # else the pools alone do not show that a team can be filled
        self.pool_needs: dict[str, tuple[Need, ...]] = {}  # by operation
        if self.people:
            self._pool_holders(
                [one for one in plan.operations if self.shared_trades or one.qualifications or one.fixed_names]
            )

    def calendar_of(self, person: Person) -> str:
        return person.calendar or self._calendars.get(person.trade, "")

    def holders(self, seat: Seat) -> Names:
        if seat.fixed_names:
            return seat.fixed_names
        if seat not in self._holders:
            people = self.able_in.get(seat.trade, ())
            self._holders[seat] = frozenset(p.name for p in people if seat.qualifications.issubset(p.qualifications))
        return self._holders[seat]

    def seats(self, operation: Operation) -> Counter[Seat]:
        """Operations that ask for the same team share one answer, which must not be changed."""
        asked = operation.needs, operation.qualifications, operation.fixed_names
        if asked not in self._seats:
            self._seats[asked] = self._named_seats(operation)
        return self._seats[asked]

    def _named_seats(self, operation: Operation) -> Counter[Seat]:
        """Fixed names take a seat each. Those of different calendars share one, and so do any that are too many."""
        seats = self._qualified_seats(operation)
        if not operation.fixed_names:
            return seats
        most = len(operation.fixed_names)
        places = [(seat, list[Person]()) for seat, count in seats.items() for _ in range(min(count, most))]
        places.sort(key=lambda place: len(self.holders(place[0])))
        for person in (self.people[name] for name in dict.fromkeys(operation.fixed_names) if name in self.people):
            own = self.calendar_of(person)
            able = [
                (sum(self.calendar_of(other) == own for other in named), seat.trade != person.trade, n)
                for n, (seat, named) in enumerate(places)
                if person.name in self.holders(seat)
            ]
            if able:
                places[min(able)[-1]][1].append(person)
        for seat, named in (place for place in places if place[1]):
            seats.update({seat: -1, seat._replace(fixed_names=frozenset(person.name for person in named)): 1})
        return +seats

    def _qualified_seats(self, operation: Operation) -> Counter[Seat]:
        """A qualification that only some need falls to the first trade that has it, and to different people."""
        of_all = frozenset(one.qualification for one in operation.qualifications if one.people is None)
        teams = {trade: amount for amount, trade in operation.needs if amount and trade in self._trades}
        further: dict[str, dict[int, set[str]]] = {trade: defaultdict(set) for trade in teams}
        turns = {trade: cycle(range(amount)) for trade, amount in teams.items()}
        for qualification, wanted in operation.qualifications:
            having = [trade for trade in teams if wanted and self.holders(Seat(trade, of_all | {qualification}))]
            for trade in having or teams:
                for _ in range(taken := min(wanted or 0, teams[trade])):
                    further[trade][next(turns[trade])].add(qualification)
                wanted = (wanted or 0) - taken
        seats = Counter(Seat(trade, of_all | own) for trade in teams for own in further[trade].values())
        return seats + Counter({Seat(trade, of_all): amount - len(further[trade]) for trade, amount in teams.items()})

    def _pool_holders(self, operations: list[Operation]) -> None:
        """By Hall's theorem, seats can be filled at once where every union of their holders is large enough."""
        work: dict[Seat, float] = defaultdict(float)
        for operation in operations:
            for seat, count in self.seats(operation).items():
                if not seat.is_plain or seat.trade in self.shared_trades:
                    work[seat] += count * operation.duration_hours
        # A trade's own name stands for its unnamed hands, who can take only its plain seats.
        members = {seat: self.holders(seat) | ({(seat.trade,)} if seat.is_plain else set()) for seat in work}
        unions, self.has_every_pool = tightest_unions(members, work)
        counts_in: dict[Seat, list[str]] = defaultdict(list)
        for inside in unions:
            trades = tuple(seat.trade for seat in inside if seat.is_plain)
            if not trades or any(seat.trade != trades[0] for seat in inside):  # else the trade's capacity says it all
                name = self._add(*self._described(inside, trades))
                for seat in inside:
                    counts_in[seat].append(name)
        of_team: dict[int, tuple[Need, ...]] = {}
        for operation in operations:
            own = self.seats(operation)
            if id(own) not in of_team:
                needs = Counter[str]()
                for seat, count in own.items():
                    needs.update(dict.fromkeys(counts_in[seat], count))
                of_team[id(own)] = tuple(Need(amount, name) for name, amount in needs.items())
            self.pool_needs[operation.key] = of_team[id(own)]

    def _described(self, seats: list[Seat], trades: tuple[str, ...]) -> tuple[str, Pool]:
        people = frozenset[str]().union(*map(self.holders, seats))
        if trades:
            return " or ".join(dict.fromkeys([*trades, *(str(s) for s in seats if s.trade not in trades)])), Pool(
                people, trades=trades
            )
        whole = sorted(
            (seat for seat in seats if self.holders(seat) == people), key=lambda seat: bool(seat.fixed_names)
        )
        widest = whole or [a for a in seats if not any(self.holders(a) < self.holders(b) for b in seats)]
        if widest[0].fixed_names or (not whole and any(seat.fixed_names for seat in widest)):
            return str(Seat(widest[0].trade, fixed_names=people)), Pool(people, is_fixed_name=True)
        of_trade = grouped_by((seat for seat in widest if not seat.fixed_names), lambda seat: seat.trade)
        asked = {trade: dict.fromkeys(listed(sorted(s.qualifications)) for s in own) for trade, own in of_trade.items()}
        return " or ".join(f"{trade} with {' or '.join(own)}" for trade, own in asked.items()), Pool(people)

    def _add(self, name: str, pool: Pool) -> str:
        while name in self.pools or name in self._calendars:
            name += "'"
        self.pools[name] = pool
        return name

    def most_seated(self, seats: Mapping[Seat, int], people: Collection[str]) -> int:
        """How many of the seats these people can fill at once."""
        return most_matched([(self.holders(seat).intersection(people), count) for seat, count in seats.items()])

    def crews(self, names: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(crew for name in names if name in self.people and (crew := self.people[name].crew)))
