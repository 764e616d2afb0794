"""Who of an operation's people takes which place, and when they are really there."""

from collections.abc import Iterable, Sequence

from wrenchplan.model.records import Operation
from wrenchplan.model.staff import Seat, Staff


def places_of(staff: Staff, operation: Operation) -> list[Seat]:
    """One seat for each person whom it needs, of the trades that have people. The hardest to fill come first."""
    seats = (seat for seat in staff.seats(operation).elements() if seat.trade in staff.able_in)
    return sorted(seats, key=lambda seat: len(staff.holders(seat)))


def seated(staff: Staff, places: Sequence[Seat], names: Iterable[str]) -> dict[int, str]:
    """Who takes each place. Earlier names go first, and everybody tries their own trade first.

    Unlike `model.seating`, it stops once the places are full, and loads nothing that would hold up the window.
    """
    taken: dict[int, str] = {}

    def sit(name: str, tried: set[int]) -> bool:
        own = staff.people[name].trade
        able = [n for n, seat in enumerate(places) if name in staff.holders(seat)]
        for n in sorted(able, key=lambda n: (places[n].trade != own, n in taken)):
            if n not in tried:
                tried.add(n)
                if n not in taken or sit(taken[n], tried):
                    taken[n] = name
                    return True
        return False

    for name in dict.fromkeys(names):
        if len(taken) == len(places):
            break
        if name in staff.people:
            sit(name, set())
    return taken
