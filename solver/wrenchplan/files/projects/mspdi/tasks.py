"""Reads the tasks of MS Project XML, with their outline and links."""

import re
from contextlib import suppress

from wrenchplan.files.projects.entry import Entry, by_uid, whole_minutes
from wrenchplan.files.projects.mspdi import codes
from wrenchplan.files.projects.mspdi.calendars import calendar_uid
from wrenchplan.files.projects.notes import AS_LATE_AS_POSSIBLE, NO_CONSTRAINT_DATE, Note
from wrenchplan.files.projects.project import (
    NOTES_FIELD,
    ORDER_FIELD,
    Activity,
    Constraint,
    Project,
    Relation,
)
from wrenchplan.model.clock import DAY, HOUR
from wrenchplan.model.pacing import give_way
from wrenchplan.model.problems import PlanError
from wrenchplan.model.records import LinkType, Status
from wrenchplan.model.size_limits import DEEPEST_OUTLINE, LARGEST_NUMBER

BLANK_ROWS = Note("blank-rows", "row", "blank rows of the task list are left out")
EXTERNAL = Note("external", "task", "tasks that belong to other project files are left out")
SUBPROJECTS = Note("subprojects", "task", "an inserted project is one operation; import its own file for its tasks")
INACTIVE = Note("inactive", "task", "inactive tasks are Cancelled")
BASELINES = Note("baselines", "task", "baselines are not carried over")
OUTLINE_CODES = Note("outline-codes", "task", "outline codes are not carried over")
LEVELLING = Note("levelling", "task", "levelling delays are not carried over; scheduling levels the work anew")
FIXED_COSTS = Note("fixed-costs", "task", "fixed costs are not carried over")
HYPERLINKS = Note("hyperlinks", "task", "hyperlinks and contacts are not carried over")

CONSTRAINTS: dict[str, Constraint | None] = {"0": None} | {str(kind.value): kind for kind in Constraint}
_AMOUNT = r"([0-9]{1,12}(?:\.[0-9]{1,20})?)"
_DURATION = re.compile(f"P(?:0+Y)?(?:0+M)?(?:{_AMOUNT}D)?(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?")


def read_tasks(root: Entry, project: Project) -> None:
    definitions = root.below("ExtendedAttributes", "ExtendedAttribute")
    headings = {one.text("FieldID"): one.text("Alias") or one.text("FieldName") for one in definitions}
    day = root.number("MinutesPerDay", 8 * HOUR, most=DAY)
    rows = []
    for entry in root.below("Tasks", "Task"):
        if entry.flag("IsNull"):
            root.notes.add(BLANK_ROWS, entry.text("ID"))
        else:
            rows.append(entry)
    above: list[tuple[int, Activity]] = []
    for uid, entry in by_uid(_as_shown(rows), "UID").items():
        give_way()
        if uid == codes.PROJECT_SUMMARY and _is_project_summary(entry):
            project.comment = entry.text("Notes")
            project.name = project.name or entry.text("Name")
            continue
        task = _activity(entry, headings, day)
        if entry.flag("ExternalTask"):
            root.notes.add(EXTERNAL, task.label)
            continue
        by_number = entry.text("OutlineNumber").count(".") + 1
        level = int(entry.number("OutlineLevel", by_number, most=DEEPEST_OUTLINE))
        if level > DEEPEST_OUTLINE:
            raise entry.refusal("OutlineNumber", f"has more than {DEEPEST_OUTLINE} levels")
        while above and above[-1][0] >= level:
            above.pop()
        if above:
            task.parent, above[-1][1].is_summary = above[-1][1].uid, True
        above.append((level, task))
        project.activities.append(task)
        project.relations += [_relation(link, task) for link in entry.below("PredecessorLink")]
    _finish_outline(project, {entry.text("UID"): entry for entry in rows})


def _as_shown(rows: list[Entry]) -> list[Entry]:
    """The outline follows the row numbers, in whatever order the tasks are written."""
    numbers = {entry.number("ID", -1, most=2**31) for entry in rows}
    if -1 in numbers or len(numbers) < len(rows):
        return rows
    return sorted(rows, key=lambda entry: entry.number("ID", most=2**31))


def _is_project_summary(entry: Entry) -> bool:
    """Some programs count their ordinary tasks from 0."""
    return entry.text("OutlineLevel") == "0" or (not entry.text("OutlineLevel") and entry.flag("Summary", True))


def _finish_outline(project: Project, entries: dict[str, Entry]) -> None:
    for task in project.activities:
        entry = entries[task.uid]
        if not task.is_summary and entry.flag("IsSubproject"):
            entry.notes.add(SUBPROJECTS, task.label)
        for note, applies in (
            (INACTIVE, task.status is Status.CANCELLED and ORDER_FIELD not in task.fields),
            (BASELINES, entry.below("Baseline")),
            (OUTLINE_CODES, entry.below("OutlineCode")),
            (LEVELLING, entry.is_set("LevelingDelay")),
            (FIXED_COSTS, entry.is_set("FixedCost")),
            (HYPERLINKS, entry.text("HyperlinkAddress") or entry.text("Contact")),
        ):
            if applies:
                entry.notes.add(note, task.label)
        if task.is_summary:
            task.code = entry.text("WBS") or entry.text("OutlineNumber") or task.code


def minutes_of(entry: Entry, name: str, day: float) -> int | None:
    if not (text := entry.text(name)):
        return None
    if not (parts := _DURATION.fullmatch(text)):
        raise entry.refusal(name, "is not a duration such as PT8H30M0S")
    minutes = sum(float(part or 0) * unit for part, unit in zip(parts.groups(), (day, HOUR, 1, 1 / 60), strict=True))
    if minutes > LARGEST_NUMBER * HOUR:
        raise entry.refusal(name, f"is too long; the most is {LARGEST_NUMBER:,} h")
    return whole_minutes(minutes)


def work_of(assignment: Entry, name: str) -> int | None:
    """The units say enough where the work cannot be read."""
    with suppress(PlanError):
        return minutes_of(assignment, name, 8 * HOUR)
    return None


def _activity(entry: Entry, headings: dict[str, str], day: float) -> Activity:
    is_elapsed = entry.text("DurationFormat") in codes.ELAPSED
    day = DAY if is_elapsed else day
    minutes = minutes_of(entry, "Duration", day)
    task = Activity(
        entry.text("UID"),
        entry.text("ID") or entry.text("UID"),
        entry.text("Name"),
        minutes=(minutes_of(entry, "ManualDuration", day) or 0) if minutes is None else minutes,
        priority=codes.priority_of(entry.number("Priority", 500)),
        is_elapsed=is_elapsed,
        is_manual=entry.flag("Manual"),
        calendar=calendar_uid(entry),
        start=entry.moment("Start") or entry.moment("ManualStart"),
        finish=entry.moment("Finish") or entry.moment("ManualFinish"),
        deadline=entry.moment("Deadline"),
    )
    task.ignores_resource_calendars = is_elapsed or bool(task.calendar and entry.flag("IgnoreResourceCalendar"))
    if minutes is None and not task.minutes and not entry.flag("Milestone"):
        task.has_duration = False
    _read_progress(entry, task, day)
    if (constraint := entry.choice("ConstraintType", CONSTRAINTS, None)) is Constraint.AS_LATE_AS_POSSIBLE:
        entry.notes.add(AS_LATE_AS_POSSIBLE, task.label)
    elif constraint and (moment := entry.moment("ConstraintDate")):
        task.constraints[constraint] = moment
    elif constraint:
        entry.notes.add(NO_CONSTRAINT_DATE, task.label)
    for one in entry.below("ExtendedAttribute"):
        task.fields[headings.get(one.text("FieldID")) or f"Field {one.text('FieldID')}"] = one.text("Value")
    if entry.text("Notes"):
        task.fields[NOTES_FIELD] = entry.text("Notes")
    return task


def _read_progress(entry: Entry, task: Activity, day: float) -> None:
    percent = entry.number("PercentComplete", most=100)
    if not entry.flag("Active", True):
        task.status = Status.CANCELLED
    elif percent == 100 or entry.moment("ActualFinish"):
        task.status = Status.DONE
    elif percent or entry.moment("ActualStart"):
        task.status, task.resume = Status.STARTED, entry.moment("Resume")
        if task.resume and (stop := entry.bound("Stop")):
            task.pauses.append((stop, task.resume))
        task.remaining = minutes_of(entry, "RemainingDuration", day)
        if not task.remaining:  # not written, or written as 0 by a program that does not track it
            task.remaining = whole_minutes(task.minutes * (1 - percent / 100))


def _relation(link: Entry, after: Activity) -> Relation:
    lag_format, longest = link.text("LagFormat"), LARGEST_NUMBER * HOUR * codes.TENTHS
    lag, is_percent = link.number("LinkLag", least=-longest, most=longest), lag_format in codes.PERCENT
    before = link.text("PredecessorUID") or link.text("CrossProjectName")
    kind = link.choice("Type", codes.LINK_TYPES, LinkType.FS)
    lag = lag if is_percent else lag / codes.TENTHS
    return Relation(before, after.uid, kind, lag, lag_format in codes.ELAPSED, is_percent, after.calendar)
