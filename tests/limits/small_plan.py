"""A plan with something in every sheet and column that holds a date, small enough to be tried many times."""

from dataclasses import replace
from datetime import time

from tests.builders import DAY_SHIFT, MONDAY, at, op, plan_of, with_spans
from wrenchplan.model import records as r
from wrenchplan.model.plan import OtherSheet


def small_plan():
    dates = {"earliest_start": at(8), "deadline": at(96)}
    plan = plan_of(
        op("A/10", 2, "2 Fitter", qualifications=(r.Requirement("Welding", 1),), **dates),
        op("A/20", 3, "1 Fitter; 1 Crane", "10", setup_hours=0.5, overlap_percent=25, fixed_names=("Ana",)),
        op("B/10", 1, "1 Fitter", fixed_start=at(32), custom=(("Raised", at(-24)),)),
        op("B/20", 4, "", "10", calendar="24/7", remaining_hours=2, no_pause=True),
        op("C/10", 1, "1 Fitter", status=r.Status.DONE, actual_hours=2, actual_finish=at(9)),
        orders=[r.Order("A", "Seal", "P1", 1, due=at(48), **dates)],
        end=96,
        settings={"name": "Week 2", "calendar": "Day", "status_date": at(1), "remarks": (("Name", "Note", "x"),)},
        links=[r.Link("A/10", "B/20", r.LinkType.SS, 1)],
        rules=[r.Rule(members=("A", "B/10"))],
        resources=[r.Resource("Fitter", capacity=2), r.Resource("Crane", r.ResourceKind.EQUIPMENT, 1, "Day")],
        availability=[r.Availability("Fitter", at(72), at(84), -1)],
        calendars=[*DAY_SHIFT, r.Shift("Day", at(96).date(), time(8), time(12))],
        tags=[r.Tag("Site"), r.Tag("P1", "Site")],
        limits=[r.Limit("P1", "Fitter", 0, 2)],
        people=[r.Person("Ana", "Fitter", "Red", qualifications=("Welding",)), r.Person("Ben", "Fitter")],
        absences=[r.Absence("Ben", at(72), at(84))],
        assignments=[r.Assignment("B/10", "Ben", at(32), at(33))],
        baseline=[r.Promise("A", "10", at(8), at(10), 4)],
        archive=[r.Archived(at(-168), "Z", "10", duration_hours=1, actual_finish=at(-100))],
        weeks=[r.WeekRecord(at(-168), 10, 9)],
        other_sheets=[OtherSheet("Notes", (("Call", MONDAY, time(7), 1.5),))],
    )
    plan = with_spans(plan, {"A/10": (8, 10), "A/20": (10, 14), "B/10": (32, 33), "B/20": (33, 35)})
    other = replace(plan_of(op("A/10", 2)), scenario="Other")
    return replace(plan, scenarios=(other,), custom_columns={"Operations": ("Raised",)})
