from tests.builders import at, op
from tests.named_plans import named
from wrenchplan.analysis import work_lists
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.records import Absence, Person
from wrenchplan.model.roster import Roster
from wrenchplan.model.timeline import timeline_for

ANA, BO = Person("Ana", "F", "North"), Person("Bo", "F", "North")


def sheets(plan, by):
    """Each day sheet's times, operations, jobs and people."""
    backlog = Backlog(plan)
    spans = backlog.spans(plan.schedule)
    timeline = timeline_for(backlog, spans)
    groups = by(timeline, spans, Roster(timeline, spans), backlog.tasks.values())
    tables = work_lists.day_sheets(backlog, groups, 0, timeline.length, "Who")
    return {table.title.removesuffix(" Jan 2027"): [(*row[1:4], row[7]) for row in table.rows] for table in tables}


def test_a_row_of_names_that_spans_a_pause_is_cut_there():
    work = {op("A", 2, "2 F"): (7, 11, "Ana", "Bo"), op("B", 2, "1 F"): (8, 10, "Ana")}
    plan = named([ANA, BO], work, calendar="24/7", absences=[Absence("Bo", at(8), at(10))])
    assert sheets(plan, work_lists.by_person) == {
        "Ana, Mon 11": [
            ("07:00–08:00", "A/10", "", "Bo"),
            ("08:00–10:00", "B/10", "", ""),
            ("10:00–11:00", "A/10", "", "Bo"),
        ],
        "Bo, Mon 11": [("07:00–08:00", "A/10", "", "Ana"), ("10:00–11:00", "A/10", "", "Ana")],
    }
    times = [row[0] for row in sheets(plan, work_lists.by_crew)["North, Mon 11"]]
    assert times == ["07:00–08:00", "08:00–10:00", "10:00–11:00"]


def test_lunch_cuts_no_row_but_the_day_between_two_nights_does():
    plan = named([ANA], {op("A", 4, "1 F"): (10, 15, "Ana")})
    assert [row[0] for row in sheets(plan, work_lists.by_person)["Ana, Mon 11"]] == ["10:00–15:00"]
    plan = named([ANA], {op("A", 2, "1 F"): (29, 47, "Ana")}, calendar="Night")
    assert [row[0] for row in sheets(plan, work_lists.by_person)["Ana, Tue 12"]] == ["05:00–06:00", "22:00–23:00"]


def test_someone_who_is_named_while_absent_is_on_no_sheet():
    work = {op("A", 2, "2 F"): (8, 10, "Ana", "Bo")}
    plan = named([ANA, BO, Person("Cy", "F")], work, absences=[Absence("Bo", at(9), at(12))])
    assert sheets(plan, work_lists.by_person)["Bo, Mon 11"] == [("08:00–09:00", "A/10", "", "Ana")]
    assert sheets(plan, work_lists.by_crew) == {
        "North, Mon 11": [("08:00–09:00", "A/10", "", "Ana, Bo"), ("09:00–10:00", "A/10", "", "Ana, 1 F not named")]
    }


def test_partners_of_other_crews_and_other_trades_are_marked():
    plan = named([ANA, Person("Wes", "W", "South", other_trades=("F",))], {op("A", 1, "2 F"): (8, 9, "Wes", "Ana")})
    assert {title: rows[0][3] for title, rows in sheets(plan, work_lists.by_crew).items()} == {
        "North, Mon 11": "Ana; with Wes (South, as F)",
        "South, Mon 11": "Wes (as F); with Ana (North)",
    }
    assert [rows[0][2:] for rows in sheets(plan, work_lists.by_person).values()] == [
        ("", "Wes (as F)"),
        ("As F", "Ana"),
    ]
