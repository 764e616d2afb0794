"""Naming the people for the schedule as it stands."""

from dataclasses import replace

from wrenchplan.checks.plan_check import data_problems, is_bad_input
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, Problem
from wrenchplan.model.words import counted
from wrenchplan_desktop.document.document import Document
from wrenchplan_desktop.document.jobs import Job


def name_people(document: Document, afresh: bool = False) -> None:
    """In the background."""
    asked_for = document.plan
    given = replace(asked_for, assignments=()) if afresh else asked_for

    def work(job: Job) -> tuple[Plan, list[Problem]]:
        from wrenchplan.scheduling.assignment import with_people_named

        errors = [problem for problem in data_problems(Backlog(given)) if is_bad_input(problem)]
        if errors := [problem for problem in errors if problem.place.sheet != "Names"]:  # those are replaced
            raise PlanError(errors)
        return with_people_named(given, goes_on=job.goes_on)

    def take(named: tuple[Plan, list[Problem]]) -> None:
        if job.cancel.is_set() or document.plan is not asked_for:
            document.said.emit("Naming was stopped, and the names are as they were.")
        else:
            document.change("Name people", named[0])
            short = f"{counted(len(named[1]), 'team')} could not be filled." if named[1] else "Every team is full."
            document.said.emit(f"The people are named. {short}")

    def refuse(error: PlanError) -> None:
        document.refuse(f"Correct this first: {error.problems[0]}")

    job = document.jobs.start("Naming the people", work, take, refuse, stoppable=True)
