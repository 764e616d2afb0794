"""Which place each named person takes. Names do not say, so the seating that suits them best is taken."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from wrenchplan.model.records import Operation, Person
from wrenchplan.model.staff import Seat, Staff

Seats = tuple[tuple[Seat, int], ...]


class Seating(NamedTuple):
    trades: tuple[str | None, ...]  # in which each person works; None where no place is left for them
    empty: tuple[Seat, ...]
    unnamed: tuple[str, ...]  # the trade of each place that goes to an unnamed hand


def seats_to_name(staff: Staff, operation: Operation) -> Seats:
    """Those of the trades that have people. Fixed names are a wish, and anybody may stand in for them."""
    seats = Counter[Seat]()
    for seat, count in staff.seats(operation).items():
        if seat.trade in staff.able_in:
            seats[Seat(seat.trade, seat.qualifications)] += count
    return tuple(seats.items())


def fits(person: Person, seat: Seat) -> bool:
    is_able = seat.trade == person.trade or seat.trade in person.other_trades
    return is_able and seat.qualifications.issubset(person.qualifications)


def seating(staff: Staff, seats: Seats, team: Sequence[Person]) -> Seating:
    if all(seat.is_plain for seat, _ in seats):
        left = Counter(dict(seats))
        left.subtract(Seat(person.trade) for person in team)
        is_forced = not any(left.values()) or not any(person.other_trades for person in team)
        if is_forced and min(left.values(), default=0) >= 0:
            return Seating(tuple(person.trade for person in team), tuple(left.elements()), ())
    return seatings(staff, [(seats, team)], {})[0]


def seatings(staff: Staff, teams: Sequence[tuple[Seats, Sequence[Person]]], hands: Mapping[str, int]) -> list[Seating]:
    """For teams that work at the same time, and share the unnamed hands of these trades.

    A matching of the greatest weight seats the most people. Then it fills the most places that must have a name, and
    the most that ask for a qualification. Then people keep to their own trade, and the first teams get the hands.
    """
    from scipy.optimize import linear_sum_assignment  # slow to load, and most plans never come here

    people = [(n, person) for n, (_, team) in enumerate(teams) for person in team]
    places = [
        (n, seat)
        for n, (seats, team) in enumerate(teams)
        for seat, count in seats
        for _ in range(min(count, len(team) + hands.get(seat.trade, 0)))
    ]
    columns: dict[int, list[int]] = {n: [] for n in range(len(teams))}
    for column, (n, _) in enumerate(places):
        columns[n].append(column)
    plain = {trade: [c for c, (_, seat) in enumerate(places) if seat == Seat(trade)] for trade in hands}
    unnamed = [trade for trade, count in hands.items() for _ in range(min(count, len(plain[trade])))]
    step = max((len(team) for _, team in teams), default=0) + len(unnamed) + 1.0
    weights = np.zeros((len(people) + len(unnamed), len(places)))
    for row, (n, person) in enumerate(people):
        for column in columns[n]:
            if fits(person, seat := places[column][1]):
                worth = step**3 + step**2 * (seat.trade in staff.counted_trades) + step * (not seat.is_plain)
                weights[row, column] = worth + (seat.trade == person.trade)
    for row, trade in enumerate(unnamed, len(people)):
        weights[row, plain[trade]] = step**2 + (1 - np.array(plain[trade]) / len(places)) / step
    matched = zip(*(side.tolist() for side in linear_sum_assignment(weights, maximize=True)), strict=True)
    place_of = {row: places[column] for row, column in matched if weights[row, column]}
    empty, trades = [Counter(dict(seats)) for seats, _ in teams], [list[str | None]() for _ in teams]
    by_hands = [list[str]() for _ in teams]
    for row, (n, _) in enumerate(people):
        trades[n].append(place_of[row][1].trade if row in place_of else None)
    for row, (n, seat) in place_of.items():
        empty[n][seat] -= 1
        if row >= len(people):
            by_hands[n].append(seat.trade)
    return [Seating(tuple(trades[n]), tuple(empty[n].elements()), tuple(by_hands[n])) for n in range(len(teams))]
