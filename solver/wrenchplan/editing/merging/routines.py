"""Which of the plan's routines a file means, and whose dates count where both have moved them on."""

import re
from dataclasses import replace
from datetime import datetime, time

from wrenchplan.files.fingerprints import prints_of
from wrenchplan.files.importing import Incoming
from wrenchplan.files.lists.fields import WEEK_MARKS, Said
from wrenchplan.files.rows import RecordReader, Row
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Routine, Status
from wrenchplan.model.routines import due_dates, first_due
from wrenchplan.schema.cells import as_text
from wrenchplan.schema.references import uses_of, with_names
from wrenchplan.schema.tables import ROUTINES

NEXT_DUE, LAST_DONE, USUAL_DAY = "Next due", "Last done", "Day of month"
_READER = RecordReader(ROUTINES)


def named_as_in(plan: Plan, incoming: Incoming) -> Incoming:
    """A list's routine has its TAG in its name only while other rows share its code."""
    other, ours = incoming.plan, {(one.id, one.tag) for one in plan.routines}
    taken, new = {one.id for one in other.routines}, dict[str, str]()
    for one in (one for one in other.routines if incoming.carried and (one.id, one.tag) not in ours):
        for name in (f"{one.id} {one.tag}", one.id.removesuffix(f" {one.tag}")):
            if (name, one.tag) in ours and name not in taken:
                new[one.id] = name
    if not new:
        return incoming
    other = replace(other, routines=tuple(replace(one, id=new.get(one.id, one.id)) for one in other.routines))
    for use in uses_of(ROUTINES):
        other = with_names(other, use, new)
    return incoming._replace(plan=replace(other, imported={**other.imported, **prints_of(other, [ROUTINES])}))


def chart_row(row: Row) -> tuple[str, ...]:
    """The same for all the routines that one row of a chart gives."""
    about = re.sub(r" \([^()]*\)$", "", as_text(row.get("Description")))
    return as_text(row.get("Routine")).partition(" ")[0], as_text(row.get("TAG")), about


def _as_open(row: Row) -> Routine:
    routine: Routine = _READER.record(row)
    return replace(routine, status=Status.OPEN)


def with_dates_kept(ours: Row, theirs: Row, is_untouched: bool, said: Said | None) -> Row:
    """The file's row. Next due goes back only where it `is_untouched` since the last import, by hand or by work."""
    mine, other, kept = _as_open(ours), _as_open(theirs), list[str]()
    is_behind = bool(mine.last_done and other.last_done and other.last_done < mine.last_done)
    if is_behind or (mine.last_done and LAST_DONE not in theirs):
        kept.append(LAST_DONE)
    if (own := first_due(mine)) and (day := first_due(other)):
        # A chart or a first date says when calls fall, and nothing of which are done.
        is_pattern = said and "next_due" not in said.fields and not said.fields.isdisjoint(("first_due", WEEK_MARKS))
        is_same_series = is_pattern and mine.every == other.every and day in due_dates(mine, day, day)
        if is_same_series or (day < own and (is_behind or not is_untouched or not other.next_due)):
            kept += (NEXT_DUE, USUAL_DAY)
        elif day > own and mine.next_due and not other.next_due:
            is_news = other.last_done != mine.last_done and not is_behind
            theirs = theirs | {NEXT_DUE: datetime.combine(day, time()) if is_news else mine.next_due}
    row = theirs | {heading: ours.get(heading) for heading in kept}
    return {heading: cell for heading, cell in row.items() if cell is not None}
