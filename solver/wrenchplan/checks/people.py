"""People, qualifications and fixed names that do not say what was meant."""

from collections.abc import Iterator

from wrenchplan.checks.references import suggestion
from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.words import listed


def people_problems(backlog: Backlog) -> Iterator[Problem]:
    plan, clock, staff = backlog.plan, backlog.clock, backlog.staff
    tools = {row.name for row in plan.resources} - backlog.trades
    for row, person in enumerate(plan.people):
        for tool in filter(tools.__contains__, person.trades if tools else ()):
            place = plan.place("People", row, "Trade" if tool == person.trade else "Other trades")
            yield Problem("not-a-trade", Severity.ERROR, place, f"{tool} is equipment, not a trade")
    for trade in (trade for trade in staff.of_trade if ";" in trade and trade in backlog.trades):
        message = f'"{trade}" is one trade, which no Needs can name; put all but the first under Other trades'
        row = plan.people.index(staff.of_trade[trade][0])
        yield Problem("several-trades", Severity.WARNING, plan.place("People", row, "Trade"), message)
    for row, absence in enumerate(plan.absences):
        if absence.start and absence.end and clock.closing(absence.end) <= clock.minute(absence.start):
            yield Problem("bad-period", Severity.ERROR, plan.place("Absences", row, "To"), "To is not after From")
    for row, resource in enumerate(plan.resources):
        if resource.from_people and resource.name not in staff.able_in:
            message = f"nobody in the People sheet is {resource.name}, so its capacity is 0"
            yield Problem("no-people", Severity.WARNING, plan.place("Resources", row, "From people"), message)
    held, crews = {name for person in plan.people for name in person.qualifications}, {"", *staff.crews(staff.people)}
    crewed = enumerate(plan.operations if staff.people else ())
    strangers = {one.crew: row for row, one in crewed if one.crew not in crews}
    for crew, row in strangers.items():
        message = f'nobody in the People sheet is in the crew "{crew}", so others are named for its work'
        yield Problem("unmet-wish", Severity.WARNING, plan.place("Operations", row, "Crew"), message)
    to_do = [task for task in backlog.tasks.values() if task.to_do]
    yield from _teams_of_nobody(backlog, [task for task in to_do if task.operation.one_team])
    asking = [task for task in to_do if task.operation.qualifications or task.operation.fixed_names]
    for task in asking if staff.people else asking[:1]:
        for column, message in _unmet_wishes(backlog, task, held):
            place = plan.place("Operations", task.row, column)
            yield Problem("unmet-wish", Severity.WARNING, place, message, (task.key,))


def _teams_of_nobody(backlog: Backlog, marked: list[Task]) -> Iterator[Problem]:
    able = backlog.staff.able_in
    if idle := [task for task in marked if not any(amount and name in able for amount, name in task.operation.needs)]:
        keys = tuple(task.key for task in idle)
        message = f"One team has no effect on {listed(keys, 3)}, as nobody in the People sheet can be named for that"
        place = backlog.plan.place("Operations", idle[0].row, "One team")
        yield Problem("unmet-wish", Severity.WARNING, place, message, keys)


def _unmet_wishes(backlog: Backlog, task: Task, held: set[str]) -> Iterator[tuple[str, str]]:
    operation, staff = task.operation, backlog.staff
    if not staff.people:
        if operation.qualifications:
            yield "Qualifications", "qualifications have no effect while the People sheet is empty"
        return
    seats = staff.seats(operation)
    for qualification, wanted in operation.qualifications:
        counted = sum(count for seat, count in seats.items() if qualification in seat.qualifications)
        if qualification not in held and (hint := suggestion(qualification, held)):
            yield "Qualifications", f'nobody holds "{qualification}"{hint}'
        elif not seats:
            yield "Qualifications", f"{task.key} needs no trade, so nobody is there to hold {qualification}"
        elif wanted and counted < wanted:
            yield "Qualifications", f"{task.key} has room for {counted} with {qualification}, not for {wanted}"
    usable = {name for seat in seats for name in seat.fixed_names}
    for person in (staff.people[name] for name in operation.fixed_names if name in staff.people and name not in usable):
        own = [seat.qualifications for seat in seats if seat.trade in person.trades]
        lacking = min((sorted(wanted.difference(person.qualifications)) for wanted in own), key=len, default=[])
        trades = " and ".join(person.trades)
        cause = f"does not hold {listed(lacking)}" if own else f"is a {trades}, and the operation needs none"
        yield "Fixed names", f"{person.name} cannot be named for {task.key}: {person.name} {cause}"
