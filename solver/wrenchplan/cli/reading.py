"""The files that a verb is given, read as its flags say."""

from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from wrenchplan.checks.plan_check import check, is_bad_input
from wrenchplan.cli.output import ProgressLine, tell
from wrenchplan.files.databases.addresses import address_of
from wrenchplan.files.databases.sources import file_or_source, saved_mapping
from wrenchplan.files.importing import Incoming, Lists, import_files, read_file
from wrenchplan.files.lists.mapping import ImportMapping, load_mapping
from wrenchplan.files.lists.set_up import EARLY_PROPOSAL
from wrenchplan.model.plan import Plan
from wrenchplan.model.problems import PlanError, errors_among, refusal
from wrenchplan.model.source import Source
from wrenchplan.schema.cells import HEAD_COUNT, HOURS, MOMENT, CellError, Kind
from wrenchplan.schema.spelling.conventions import Conventions


def _given(flag: str, text: str | None, kind: Kind = MOMENT) -> Any:
    try:
        return kind.read(text) if text else None
    except CellError as error:
        raise refusal("usage", f'{flag}: "{text}" {error}') from None


def _with_early_days(options: Namespace, plan: Plan) -> Plan:
    if (days := _given("--preventive-early", options.preventive_early, HEAD_COUNT)) is None:
        return plan
    notes = tuple(note for note in plan.import_notes if note.code != EARLY_PROPOSAL)
    return replace(plan, settings=replace(plan.settings, preventive_early_days=days), import_notes=notes)


def is_own_plan(found: Incoming | Lists) -> bool:
    return isinstance(found, Incoming) and not (found.is_foreign and found.plan.import_notes)


def replace_only(path: Path, what: str, is_such: Callable[[Incoming | Lists], bool], mapping: ImportMapping) -> None:
    """A plan does not say which export it came from, so any other file may be that, and the only copy."""
    if not path.is_file() or not path.stat().st_size:
        return
    with suppress(PlanError):
        if is_such(read_file(path, mapping)):
            return
    message = f"this would replace a file that is not {what}; choose another name, or delete the file first"
    raise PlanError.about_file(path, "cannot-write", message)


def _spare_exports(options: Namespace, paths: Sequence[Path | Source], mapping: ImportMapping) -> None:
    """What we write holds less than another system's file, which may be the only copy."""
    output: Path | None = getattr(options, "output", None)
    for given in paths if output and output.exists() else ():
        path = address_of(given.address).file if isinstance(given, Source) else given
        if not (path and output and output.samefile(path)):
            continue
        if not is_own_plan(read_file(given, mapping)):
            message = "the result would replace the export that it is read from; give -o another name"
            raise PlanError.about_file(path, "cannot-write", message)


def mapping_of(options: Namespace, source: Source | None = None) -> ImportMapping:
    mapping = load_mapping(options.mapping) if options.mapping else saved_mapping(source) if source else ImportMapping()
    given = Conventions(*(getattr(options, name) or saved for name, saved in mapping.conventions._asdict().items()))
    start, end = _given("--start", options.start), _given("--end", options.end)
    mapping = replace(mapping, conventions=given, start=start, end=end, unit=options.unit or mapping.unit)
    return replace(mapping, default_hours=_given("--hours", options.hours, HOURS) or mapping.default_hours)


def _as_flagged(options: Namespace, given: Path | str, last: Source | None) -> Path | Source:
    """A database is read as it was the last time, unless the flags say otherwise."""
    if not isinstance(source := file_or_source(given), Source):
        return source
    source = last if last and last.address == source.address else source
    tables, query, seconds = (getattr(options, name, None) for name in ("table", "query", "time_out"))
    if "query" in options and (tables or query):
        source = replace(source, tables=tuple(tables or ()), query=query or "")
    return replace(source, seconds=seconds or source.seconds)


def read_all(options: Namespace, files: Sequence[Path | str], last: Source | None = None) -> list[Incoming]:
    paths = [_as_flagged(options, given, last) for given in files]
    sources = [one for one in paths if isinstance(one, Source)]
    if not sources and "query" in options and (options.table or options.query):
        raise refusal("usage", "--table and --query are for a database")
    mapping = mapping_of(options, sources[0] if sources else None)
    with ProgressLine() as line:
        found = import_files(paths, mapping, lambda share: line.show(f"Reading {share:.0%}"))
    if any(one.is_foreign for one in found):
        _spare_exports(options, paths, mapping)
    is_merge = len(found) > 1 or getattr(options, "into", None)
    if (options.start or options.end) and found[-1].carried is None and not is_merge:
        raise refusal("usage", "--start and --end are for lists; this plan has its own")
    return [one._replace(plan=_with_early_days(options, one.plan)) for one in found]


def read_target(options: Namespace) -> Plan:
    """The plan that --into names."""
    found = import_files([options.into], ImportMapping())[0]
    if found.is_foreign:
        _spare_exports(options, [options.into], ImportMapping())
    return _with_early_days(options, found.plan)


def in_given_period(options: Namespace, plan: Plan) -> Plan:
    """With --start alone, the period keeps its number of days."""
    old = plan.settings
    start = _given("--start", options.start) or old.start
    end = _given("--end", options.end) or (old.end and old.end + (start.date() - old.start.date()))
    return replace(plan, settings=replace(old, start=start, end=end))


def read_plan(options: Namespace) -> Plan:
    return read_all(options, [options.file])[0].plan


def sound(plan: Plan) -> Plan:
    """Refuses bad data. A schedule that breaks rules is allowed, and flagged."""
    problems = check(plan)
    if any(map(is_bad_input, problems)):
        raise PlanError(errors_among(problems))
    tell(problems)
    return plan
