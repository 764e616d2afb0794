"""The three-point durations."""

from collections.abc import Collection, Sequence

import numpy as np

from wrenchplan.model.backlog import Backlog, Task
from wrenchplan.model.plan import OtherSheet, Plan
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.model.words import number
from wrenchplan.schema.listing import Listing
from wrenchplan.schema.matrix import Values
from wrenchplan.schema.study_tables import DOUBTS, HIGH, LOW, OPTIMISTIC, PESSIMISTIC
from wrenchplan.studies.listing import StudySettings, lines_of


def three_points(plan: Plan, tasks: Sequence[Task], settings: StudySettings, problems: list[Problem]) -> Values:
    """The least, the most likely and the most minutes. Of started work, what remains has the same spread."""
    low, high = settings[OPTIMISTIC] / 100, settings[PESSIMISTIC] / 100
    if high < 1:
        message = f"{PESSIMISTIC.heading} is a share of the duration, and so at least 100"
        problems.append(Problem("three-points", Severity.ERROR, settings.place(PESSIMISTIC), message))
    shares, own = np.tile([low, 1.0, high], (len(tasks), 1)), {task.key: n for n, task in enumerate(tasks)}
    for line in (line for line in lines_of(DOUBTS, plan, problems) if line["Operation"] in own):
        n = own[line["Operation"]]
        likely = tasks[n].operation.duration_hours
        for point, heading, sign, side in ((0, LOW, 1, "above"), (2, HIGH, -1, "below")):
            if (hours := line[heading]) is not None and sign * (hours - likely) > 0:
                message = f"{number(hours)} h is {side} the duration of {tasks[n].key}, {number(likely)} h"
                problems.append(line.problem(heading, "three-points", message))
            elif hours is not None and likely:
                shares[n, point] = hours / likely
    return np.asarray(shares.T * [task.minutes for task in tasks])


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    """Adds the selected operations or, with none, all that are scheduled or to do."""
    settings, tasks, listing = StudySettings(plan, []), Backlog(plan).tasks, Listing(DOUBTS, plan)
    known, shares = set(listing.names()), (settings[OPTIMISTIC] / 100, settings[PESSIMISTIC] / 100)
    keys = (key for key in selection or plan.schedule.spans or tasks if key in tasks and key not in known)
    rows = [
        (task.key, *(round(task.operation.duration_hours * share, 2) for share in shares), task.title or None)
        for task in map(tasks.__getitem__, keys)
        if task.to_do and task.minutes
    ]
    return [listing.with_rows_added(rows)]
