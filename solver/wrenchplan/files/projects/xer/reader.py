"""Reads Primavera XER."""

from wrenchplan.files.projects.entry import Entry, by_uid
from wrenchplan.files.projects.notes import Note, Notes, text_of
from wrenchplan.files.projects.project import Constraint, Project, Relation
from wrenchplan.files.projects.xer.activities import outline_of, user_fields, wbs_uid
from wrenchplan.files.projects.xer.calendars import calendar_of
from wrenchplan.files.projects.xer.resources import read_resources
from wrenchplan.files.projects.xer.tables import Tables, tables_of
from wrenchplan.model.clock import HOUR
from wrenchplan.model.pacing import give_way
from wrenchplan.model.records import LinkType
from wrenchplan.model.size_limits import LARGEST_NUMBER
from wrenchplan.model.words import counted, listed

OTHER_PROJECTS = Note("other-projects", "project", "baselines, and projects that are only referred to, are left out")
SEVERAL = Note("projects", "project", "the file's projects are one plan here, and share their resources")
OTHER_TABLES = Note("other-tables", "", "these parts of the file are not carried over")

LINK_TYPES = {f"PR_{kind}{mark}": kind for kind in LinkType for mark in ("", "1")}
READ = {
    *("PROJECT", "PROJWBS", "TASK", "TASKPRED", "CALENDAR", "SCHEDOPTIONS", "RSRC", "RSRCRATE", "TASKRSRC"),
    *("ROLES", "ROLERATE", "ACTVTYPE", "ACTVCODE", "TASKACTV", "UDFTYPE"),
}
# Lists that Primavera exports with any project, and that say nothing about this one
BACKGROUND = {"CURRTYPE", "OBS", "FINTMPL", "NONWORK", "MEMOTYPE", "UMEASURE", "POBS", "RCATTYPE", "PCATTYPE"}
TABLE_WORDS = {
    "TASKMEMO": "notebook entries",
    "TASKPROC": "activity steps",
    "PROJCOST": "expenses",
    "ACCOUNT": "cost accounts",
    "RSRCROLE": "resources' roles",
    "RSRCRCAT": "resource codes",
    "PROJPCAT": "project codes",
    "TASKDOC": "documents",
    "UDFVALUE": "user-defined fields other than activities'",
}


def read_xer(content: bytes, notes: Notes) -> Project:
    # The currency signs that every file lists tell nothing about its code page.
    telling = b"".join(table for table in content.split(b"%T\t") if not table.startswith(b"CURRTYPE"))
    tables = tables_of(text_of(content, notes, telling), notes)
    if "TASK" not in tables:
        raise notes.refusal("missing-table", "the file has no TASK table; export a project, not only resources")
    projects = _exported_projects(tables, notes)
    project = Project(
        calendars=[calendar_of(uid, row) for uid, row in by_uid(tables["CALENDAR"], "clndr_id").items()],
        activities=outline_of(tables),
    )
    _read_projects(tables, projects, project, notes)
    lag_calendars = {
        row.text("proj_id"): row.text("sched_calendar_on_relationship_lag") for row in tables["SCHEDOPTIONS"]
    }
    for row in tables["TASKPRED"]:
        give_way()
        counted_on = lag_calendars.get(row.text("proj_id")) or "rcal_Predecessor"
        relation = Relation(
            row.text("pred_task_id"),
            row.text("task_id"),
            row.choice("pred_type", LINK_TYPES, LinkType.FS),
            row.number("lag_hr_cnt", least=-LARGEST_NUMBER) * HOUR,
            is_elapsed=counted_on == "rcal_24Hour",
            on_successors_calendar=counted_on != "rcal_Predecessor",
        )
        project.relations.append(relation)
    read_resources(tables, project, notes)
    of_activities = user_fields(tables)
    tables["UDFVALUE"] = [row for row in tables["UDFVALUE"] if row.text("udf_type_id") not in of_activities]
    for name, rows in tables.items():
        if rows and name not in READ | BACKGROUND:
            notes.add(OTHER_TABLES, f"{counted(len(rows), 'row')} of {TABLE_WORDS.get(name, name)}")
    return project


def _exported_projects(tables: Tables, notes: Notes) -> dict[str, Entry]:
    """Takes the rows of all others out of the tables."""
    projects = by_uid(tables["PROJECT"], "proj_id")
    others = {uid for uid, row in projects.items() if not row.flag("export_flag", True) or row.text("orig_proj_id")}
    if len(others) == len(projects):
        return projects
    for uid in sorted(others):
        notes.add(OTHER_PROJECTS, projects.pop(uid).text("proj_short_name"))
    for name, rows in tables.items():
        tables[name] = [row for row in rows if row.text("proj_id") not in others or name == "CALENDAR"]
    return projects


def _read_projects(tables: Tables, projects: dict[str, Entry], project: Project, notes: Notes) -> None:
    elements = {one.uid: one for one in project.activities}
    roots = [(row.text("proj_id"), elements[wbs_uid(row.text("wbs_id"))]) for row in tables["PROJWBS"]]
    roots = [(uid, element) for uid, element in roots if not element.parent and uid in projects]
    names = {uid: row.text("proj_short_name") for uid, row in projects.items()}
    names |= {uid: root.name for uid, root in roots if root.name}
    project.name = listed(list(names.values()), 3)
    for name in names.values() if len(names) > 1 else ():
        notes.add(SEVERAL, name)
    # Primavera plans no work before a project's planned start, nor before its data date.
    starts = {
        uid: max(moments)
        for uid, row in projects.items()
        if (moments := list(filter(None, (row.moment("plan_start_date"), row.moment("last_recalc_date")))))
    }
    project.start = project.status_date = min(starts.values(), default=None)
    for uid, root in roots:
        root.deadline = projects[uid].moment("plan_end_date")
        if uid in starts and starts[uid] != project.start:
            root.constraints[Constraint.START_FROM] = starts[uid]
    usual = [row for row in tables["CALENDAR"] if row.flag("default_flag")]
    project.calendar = next(filter(None, (row.text("clndr_id") for row in (*projects.values(), *usual))), "")
