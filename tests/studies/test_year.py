import json
import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import product

import numpy as np
import pytest

from tests.model.test_routines import routine
from wrenchplan import PlanError, load, save
from wrenchplan.analysis.year import Year
from wrenchplan.cli import main
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Availability, CallWeek, Need, Order, Resource, Settings, Shift, Tag, Window
from wrenchplan.studies.effort import Effort
from wrenchplan.studies.year import earlier_first_dates, levelled

MONDAY = datetime(2027, 1, 4)


def week(n, day=0):
    return MONDAY + timedelta(weeks=n, days=day)


def yearly(name, due, hours=8, early=7, late=7, trade="Fitter", **fields):
    fields |= {"duration_hours": hours, "needs": (Need(1, trade),), "early_days": early, "late_days": late}
    return replace(routine(name, "1 year", **fields), next_due=due)


def programme(*routines, start=MONDAY, **tables):
    return Plan(
        Settings(start=start, calendar="Day"),
        resources=(Resource("Fitter", capacity=2), Resource("Welder", capacity=1)),
        calendars=(Shift("Day", (0, 1, 2, 3, 4), time(7), time(15)),),
        tags=(Tag("Line"), Tag("P1", "Line"), Tag("P2", "Line")),
        routines=routines,
        **tables,
    )


def weeks_of(plan):
    return levelled(plan, Effort(5)).week.tolist()


def test_the_year_has_52_weeks_from_the_monday_of_starts_week_also_where_the_calendar_has_53():
    weekly = replace(yearly("A", datetime(2026, 1, 1)), every=routine("", "1 week").every)
    year = Year(programme(weekly, start=datetime(2026, 1, 1, 7)))  # 2026 has 53 numbered weeks
    assert (year.mondays[0], year.mondays[-1]) == (date(2025, 12, 29), date(2026, 12, 21))
    assert (len(year.calls), year.calls[-1].due) == (52, date(2026, 12, 24))


def test_a_call_may_take_each_week_that_has_a_day_within_its_tolerance():
    year = Year(programme(yearly("A", week(5), early=1, late=6), yearly("B", week(0), early=28, late=7)))
    assert (year.first_week.tolist(), year.last_week.tolist()) == ([4, 0], [5, 1])


def test_a_week_that_is_reached_only_by_a_sunday_is_named_and_never_taken_by_a_weekly_routine():
    mondays = [yearly(name, week(5), early=1, late=1) for name in "AB"]
    found = levelled(programme(*mondays), Effort(5))
    assert (sorted(found.week), found.sentences[-1].endswith("day off: 1.")) == ([4, 5], True)
    weekly = replace(mondays[0], every=routine("", "1 week").every)
    assert weeks_of(programme(weekly, yearly("Big", week(9, 2), 30, 0, 0)))[:-1] == list(range(5, 52))


def test_the_load_follows_each_weeks_capacity():
    away = Availability("Fitter", week(4), week(4, 6), -1), Availability("Fitter", week(6), week(6, 6), -2)
    found = levelled(programme(*(yearly(f"R{n}", week(5, 2)) for n in range(6)), availability=away), Effort(5))
    assert found.after[0, 4:7].tolist() == [16, 32, 0]  # of 40, 80 and 0 hours on duty
    assert found.tables[0].rows[0][4:] == (40, 16, 40)


def test_calls_stay_in_their_due_week_unless_moving_gains():
    assert weeks_of(programme(yearly("A", week(5, 2)), yearly("B", week(9, 2)))) == [5, 9]


def test_calls_on_one_machine_come_together_where_the_load_stays_as_flat():
    pump = yearly("A", week(5, 2), tag="P1"), yearly("B", week(7, 2), tag="P1", trade="Welder")
    assert weeks_of(programme(*pump)) == [6, 6]
    assert len(set(weeks_of(programme(pump[0], replace(pump[1], needs=pump[0].needs))))) == 2


def test_a_call_that_stops_a_machine_goes_to_a_week_with_a_window_or_is_named():
    stopping = yearly("A", week(5, 2), tag="P1", stops="yes"), yearly("B", week(20), tag="P2", stops="yes")
    found = levelled(programme(*stopping, windows=(Window("Line", week(6), week(6, 1)),)), Effort(5))
    assert (found.week.tolist(), found.sentences[-1]) == (
        [6, 20],
        "No window lies within the tolerance of some calls of B.",
    )


def test_pins_and_calls_that_are_orders_stay():
    held = {
        "call_weeks": (CallWeek("A", week(5, 2), week(5), pinned=True),),
        "orders": (Order("1", routine="B", call_due=week(5, 2)),),
    }
    found = levelled(programme(*(yearly(name, week(5, 2)) for name in "ABC"), **held), Effort(5))
    assert (found.week[:2].tolist(), abs(found.week[2] - 5), found.bound.tolist()) == ([5, 5], 1, [16])
    assert found.plan.call_weeks[0] == held["call_weeks"][0]


def test_weeks_that_stay_overloaded_are_listed():
    found = levelled(programme(yearly("A", week(5, 2), hours=50, early=0, late=0, trade="Welder")), Effort(5))
    assert found.tables[1].rows == [(week(5), "Welder", 50, 40)]


@pytest.mark.parametrize("seed", range(25))
def test_the_peak_is_that_of_brute_force_and_no_less_than_the_bound(seed):
    dice = random.Random(seed)
    routines = (
        yearly(f"R{n}", week(dice.randint(3, 5), 2), dice.randint(1, 9), dice.choice([0, 7]), dice.choice([0, 7]))
        for n in range(7)
    )
    found = levelled(programme(*routines), Effort(5))
    year = found.year
    every = [year.hours(np.array(weeks)) for weeks in product(*map(range, year.first_week, year.last_week + 1))]
    assert ((year.first_week <= found.week) & (found.week <= year.last_week)).all()
    assert found.bound[0] <= found.after.max() == min(hours.max() for hours in every)
    assert Year(found.plan).week.tolist() == found.week.tolist()


def test_earlier_first_dates_flatten_for_good_and_keep_replaced_routines_together():
    bunched = [yearly(f"R{n}", week(8), early=0, late=0) for n in range(4)]
    pair = yearly("Big", week(8), replaces=("Small",)), yearly("Small", week(8, 1))
    found = earlier_first_dates(programme(*bunched, *pair), Effort(5))
    dates = [one.next_due for one in found.plan.routines]
    assert (found.before.max(), found.after.max(), dates[5] - dates[4]) == (40, 8, timedelta(days=1))
    assert all(MONDAY <= day <= week(8, 1) for day in dates)
    assert Year(replace(found.plan, settings=replace(found.plan.settings, start=week(52)))).hours().max() == 8


def test_the_verb_gives_the_calls_and_peaks_and_writes_their_weeks(tmp_path, capsys):
    save(
        programme(yearly("A", week(5, 2), late=0), yearly("B", week(5, 2), early=0, late=0)),
        path := tmp_path / "a.xlsx",
    )
    assert main(["year", str(path), "-o", str(tmp_path / "b.xlsx"), "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["calls"] == [["A", "2027-02-10", "2027-02-01"], ["B", "2027-02-10", "2027-02-08"]]
    assert (data["peak"], data["peak_before"], data["bound"]) == ({"Fitter": 8}, {"Fitter": 16}, {"Fitter": 8})
    assert load(tmp_path / "b.xlsx").call_weeks == (CallWeek("A", week(5, 2), week(4)),)


def test_no_routines_and_a_loop_in_replaces_are_refused():
    with pytest.raises(PlanError, match="no routines"):
        levelled(programme(), Effort(1))
    with pytest.raises(PlanError, match="Replaces"):
        levelled(programme(yearly("A", week(1), replaces=("B",)), yearly("B", week(1), replaces=("A",))), Effort(1))
