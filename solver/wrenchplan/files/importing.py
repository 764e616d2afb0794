"""From any files to what they hold: a plan, or lists that become one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from wrenchplan.checks.values import unread_cells
from wrenchplan.files.databases.extracts import Rows
from wrenchplan.files.databases.sources import as_read, file_or_source
from wrenchplan.files.fingerprints import prints_of
from wrenchplan.files.grids import read_grids
from wrenchplan.files.last_import import PROJECT, with_import_remembered, with_origin
from wrenchplan.files.lists.fields import Carried
from wrenchplan.files.lists.joining import is_of_no_hours, plan_from_lists
from wrenchplan.files.lists.mapping import ImportMapping
from wrenchplan.files.lists.set_up import early_proposal
from wrenchplan.files.lists.sheet import ListSheet
from wrenchplan.files.other_sheets import other_sheets_from
from wrenchplan.files.projects import is_project, plan_from_project
from wrenchplan.files.report_sheets import is_chart_sheet
from wrenchplan.files.workbook_reader import is_our_layout, plan_from_grids
from wrenchplan.files.wplan import is_wplan, plan_from_wplan
from wrenchplan.model.pacing import no_collecting
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import Place, PlanError, Problem, Severity, errors_among, refuse_errors
from wrenchplan.model.progress import Watch, part_of, unwatched
from wrenchplan.model.records import coming_week
from wrenchplan.model.size_limits import MOST_BYTES, MOST_MEGABYTES, MOST_OPERATIONS, past_limit
from wrenchplan.model.source import Source
from wrenchplan.model.words import listed
from wrenchplan.schema.study_tables import is_study_sheet

SHARE_FOR_READING = 0.45


class Incoming(NamedTuple):
    """A plan from a file, and what a merge must know of that file."""

    plan: Plan
    is_foreign: bool = False
    carried: Carried | None = None  # for lists
    columns: Mapping[str, set[str]] | None = None  # for our workbook: each sheet's headings or settings


class Lists(NamedTuple):
    """Every sheet that holds anything, whether or not it is recognised."""

    sheets: list[ListSheet]
    notes: list[Problem]
    source: Source | None = None  # the database among the files
    tables: Mapping[str, Rows] = {}  # its rows, by the name of their sheet


def _content(path: Path) -> bytes:
    try:
        if (size := path.stat().st_size) > MOST_BYTES:
            message = f"the file has {past_limit(-(-size // 1_000_000), 'MB', MOST_MEGABYTES)} MB"
            raise PlanError.about_file(path, "too-large", message)
        return path.read_bytes()
    except FileNotFoundError:
        raise PlanError.about_file(path, "missing-file", "there is no such file") from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        if isinstance(error, PermissionError) and not path.is_dir():
            cause = "another program has locked it, or you may not read it"
        raise PlanError.about_file(path, "cannot-read", f"cannot be read: {cause}") from error


def read_database(source: Source, mapping: ImportMapping, watch: Watch = unwatched) -> Lists:
    from wrenchplan.files.databases.reading import read_source  # SQLAlchemy is slow to load

    source, extracts, notes = read_source(source, mapping, watch)
    sheets = []
    for n, one in enumerate(extracts):
        watch(0.4 + 0.6 * n / len(extracts))
        sheets.append(ListSheet(one.name, one.grid(), mapping, False, len(extracts) == 1, 0, one.known, one.tags))
    return Lists(sheets, notes, source, {one.name: one.rows for one in extracts if one.rows})


def with_source(plan: Plan, lists: Lists, mapping: ImportMapping) -> Plan:
    """For a plan fresh from those lists."""
    return replace(plan, source=as_read(lists.source, mapping, plan, lists.tables)) if lists.source else plan


def read_file(path: Path | Source, mapping: ImportMapping, watch: Watch = unwatched) -> Incoming | Lists:
    if isinstance(path := path if isinstance(path, Source) else file_or_source(path), Source):
        return read_database(path, mapping, watch)
    content, notes = _content(path), list[Problem]()
    if is_wplan(content):
        return Incoming(plan_from_wplan(content, str(path)))
    if is_project(content):
        plan = plan_from_project(content, str(path))
        return Incoming(
            replace(plan, imported=prints_of(plan), import_notes=with_origin(plan.import_notes, PROJECT)), True
        )
    grids = read_grids(content, str(path), notes, mapping.conventions.encoding, part_of(watch, 0, 0.8), is_chart_sheet)
    if is_our_layout(grids):
        plan = plan_from_grids(grids, str(path), mapping.conventions)
        return Incoming(plan, columns={sheet: {*at.letters, *at.setting_cells} for sheet, at in plan.origins.items()})
    is_alone = sum(any(map(any, grid)) for grid in grids.values()) == 1
    sheets = [
        ListSheet(f"{path.name} {name}" if len(grids) > 1 else path.name, grid, mapping, not name, is_alone)
        for name, grid in grids.items()
    ]
    if not (sheets := [sheet for sheet in sheets if sheet.raw.headings]):
        raise PlanError.about_file(path, "not-a-workbook", "the file is empty")
    if "" in grids and is_study_sheet(path.stem) and not sheets[0].is_list(mapping):
        own = other_sheets_from({path.stem: grids[""]}, mapping.conventions)
        return Incoming(Plan(coming_week(date.today()), other_sheets=own, import_notes=tuple(notes)), columns={})
    for sheet in sheets:
        if (count := len(sheet.raw.rows)) > MOST_OPERATIONS and sheet.is_list(mapping):
            message = f"the list has {count:,} rows, and the limit is {MOST_OPERATIONS:,}; export only the open work"
            raise PlanError([sheet.note("too-large", message, None, [MOST_OPERATIONS], Severity.ERROR)])
    return Lists(sheets, notes)


def read_files(
    paths: Sequence[Path | Source], mapping: ImportMapping, watch: Watch = unwatched
) -> tuple[list[Incoming], Lists]:
    found = [
        read_file(path, mapping, part_of(watch, n / len(paths), (n + 1) / len(paths))) for n, path in enumerate(paths)
    ]
    lists = [one for one in found if isinstance(one, Lists)]
    together = Lists([sheet for one in lists for sheet in one.sheets], [note for one in lists for note in one.notes])
    if database := next((one for one in lists if one.source), None):
        together = together._replace(source=database.source, tables=database.tables)
    return [one for one in found if isinstance(one, Incoming)], together


def unrecognised(lists: Lists, mapping: ImportMapping) -> Iterator[Problem]:
    """Errors where no sheet is a list of work, else warnings."""
    strange = [sheet for sheet in lists.sheets if not sheet.is_list(mapping)]
    for sheet in strange:
        if len(strange) < len(lists.sheets):
            yield sheet.note("not-a-list", "this sheet is passed over, as it has no column of order numbers")
        else:
            message = (
                f"this is neither a workbook in our layout nor a list of orders or routines that is recognised: its "
                f"headings are {listed(sheet.names, 8)}. Choose its columns in the import wizard, or give a --mapping"
            )
            yield sheet.note("not-a-list", message, severity=Severity.ERROR)


def finished(plan: Plan, carried: Carried, notes: Sequence[Problem]) -> Incoming:
    told = sorted((*notes, *plan.import_notes), key=lambda one: not is_of_no_hours(one))
    plan = replace(plan, import_notes=tuple(told))
    return Incoming(with_import_remembered(plan, carried), True, carried)


@no_collecting()
def import_files(paths: Sequence[Path | Source], mapping: ImportMapping, watch: Watch = unwatched) -> list[Incoming]:
    """All the lists among them make one plan, which comes last."""
    plans, lists = read_files(paths, mapping, part_of(watch, 0, SHARE_FOR_READING))
    if lists.sheets:
        notes = [*lists.notes, *unrecognised(lists, mapping)]
        refuse_errors(notes)
        sheets = [sheet for sheet in lists.sheets if sheet.is_list(mapping)]
        plan, _, carried = plan_from_lists(sheets, mapping, part_of(watch, SHARE_FOR_READING, 0.9))
        if errors := errors_among(plan.import_notes):
            raise PlanError(errors + _other_bad_cells(plan, errors))
        if not mapping.start:
            period = f"{plan.settings.start:%Y-%m-%d} to {plan.settings.end:%Y-%m-%d}"
            message = f"a list names no period, so a new plan of it is for {period}; --start and --end set another"
            notes.append(Problem("period", Severity.WARNING, Place(), message))
        notes += early_proposal(plan)
        watch(0.9)
        plans.append(finished(with_source(plan, lists, mapping), carried, notes))
    return plans


def _other_bad_cells(plan: Plan, told: Sequence[Problem]) -> list[Problem]:
    is_open = any(problem.code.startswith("ambiguous") for problem in told)
    return [problem for problem in errors_among(unread_cells(plan)) if not (is_open and "could be" in problem.message)]
