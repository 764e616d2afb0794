"""Writes the tasks of MS Project XML, with their elements in the schema's order."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from wrenchplan.files.projects.mspdi import codes
from wrenchplan.files.projects.mspdi.tree import element, values
from wrenchplan.files.projects.project import NOTES_FIELD, Activity, Project, Relation
from wrenchplan.model.clock import HOUR
from wrenchplan.model.grouping import grouped_by
from wrenchplan.model.records import Status

LINK_CODES = {kind: code for code, kind in codes.LINK_TYPES.items()}


def duration(minutes: int) -> str:
    return f"PT{minutes // HOUR}H{minutes % HOUR}M0S"


def task_elements(project: Project, field_ids: dict[str, int]) -> Iterator[str]:
    links = grouped_by(project.relations, lambda relation: relation.after)
    units: dict[str, float] = defaultdict(float)
    for assignment in project.assignments:
        units[assignment.activity] += assignment.units
    yield element(
        "Task",
        values(UID=codes.PROJECT_SUMMARY, ID=0, Name=project.name, IsNull=False, OutlineNumber=0, OutlineLevel=0),
        values(Start=project.start, Summary=True, Notes=project.comment),
    )
    children, numbers = Counter[str](), dict[str, str]()
    for task in project.activities:
        children[task.parent] += 1
        numbers[task.uid] = (f"{numbers[task.parent]}." if task.parent else "") + str(children[task.parent])
        yield element(
            "Task",
            _task(task, numbers[task.uid], units[task.uid]),
            *map(_link, links[task.uid]),
            *(
                element("ExtendedAttribute", values(FieldID=field_ids[name], Value=text))
                for name, text in task.fields.items()
                if name in field_ids
            ),
            values(ManualStart=task.start, ManualFinish=task.finish, ManualDuration=duration(task.minutes))
            if task.is_manual
            else "",
        )


def _task(task: Activity, number: str, units: float) -> str:
    """Operations are manually scheduled, since MS Project would else move them to where its own rules put them."""
    constraint, constraint_date = next(iter(task.constraints.items()), (0, None))
    is_done, is_work = task.status is Status.DONE, not task.is_summary
    return values(
        UID=task.uid,
        ID=task.uid,
        Name=task.name,
        Active=task.status is not Status.CANCELLED,
        Manual=task.is_manual,
        Type=codes.FIXED_DURATION,
        IsNull=False,
        OutlineNumber=number,
        OutlineLevel=number.count(".") + 1,
        Priority=codes.points_of(task.priority),
        Start=task.start,
        Finish=task.finish,
        Duration=duration(task.minutes) if is_work else None,
        DurationFormat=codes.IN_HOURS,
        Work=duration(round(task.minutes * units)) if is_work else None,
        EffortDriven=False,
        Estimated=False,
        Milestone=is_work and not task.minutes,
        Summary=task.is_summary,
        PercentComplete=(100 if is_done else 0) if is_work else None,
        ActualStart=task.start if task.status is Status.STARTED else None,
        ActualDuration=duration(task.minutes if is_done else 0) if is_work else None,
        RemainingDuration=duration(0 if is_done else task.minutes) if is_work else None,
        ConstraintType=constraint,
        CalendarUID=task.calendar or -1,
        ConstraintDate=constraint_date,
        Deadline=task.deadline,
        Notes=task.fields.get(NOTES_FIELD),
        PhysicalPercentComplete=100 if is_done else task.percent_done or None,
    )


def _link(relation: Relation) -> str:
    return element(
        "PredecessorLink",
        values(PredecessorUID=relation.before, Type=LINK_CODES[relation.type], CrossProject=False),
        values(LinkLag=relation.lag * codes.TENTHS, LagFormat=codes.IN_HOURS),
    )
