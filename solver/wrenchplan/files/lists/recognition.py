"""What each column of a list stands for, given its scores and the columns beside it, and how sure that is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wrenchplan.files.lists.contents import Contents
from wrenchplan.files.lists.fields import AS_OPERATIONS, FIELDS, KEEP, TRADE_HOURS, TRADE_PEOPLE, varies
from wrenchplan.files.lists.headings import meaning_of, unit_in, words_of
from wrenchplan.files.lists.scores import BY_CELLS_ALONE, DOUBTFUL, LEAST, LIKELY, SURE, are_hours, scores_of
from wrenchplan.files.lists.statuses import has_order_code
from wrenchplan.model.records import Cell
from wrenchplan.schema.cells import as_text

_NOT_FIELDS = ("description", "unit", "equipment")  # their field depends on the other columns
_BELONGING = {
    "description": {
        "order": "order_description",
        "operation": "operation_description",
        "sub_operation": "operation_description",
        "functional_location": "location_description",
        "location": "location_description",
    },
    "unit": {"duration": "duration_unit", "work": "work_unit"},
}


class Guess(NamedTuple):
    field: str
    confidence: float


def proposed(
    headings: Sequence[str],
    columns: Sequence[Sequence[Cell]],
    held: Sequence[Contents],
    stated: Mapping[str, str] | None = None,
) -> list[Guess]:
    """No two columns have the same field, but for those of trades. What is `stated` of a heading stands."""
    stated = stated or {}
    scores = [
        {stated[heading]: SURE}
        if heading in stated
        else {field: fit for field, fit in scores_of(heading, held[n], not n).items() if field not in stated.values()}
        for n, heading in enumerate(headings)
    ]
    meant = _best_meanings(scores, held)
    fields = [field if field in FIELDS else KEEP for field, _ in meant]

    def claim(n: int, field: str) -> None:
        if field in FIELDS and field not in fields and not fields[n]:
            fields[n] = field

    if {"priority", "priority_text"} <= set(fields):
        code, words = fields.index("priority"), fields.index("priority_text")
        if held[words].share(_begins_with_digit) > held[code].share(_begins_with_digit):
            fields[code], fields[words] = fields[words], fields[code]
    loose = [n for n, one in enumerate(meant) if one.field == "description"]
    weak = [n for n, field in enumerate(fields) if field == "order_description" and meant[n].confidence < LIKELY]
    for n in weak if any(held[n].cells for n in loose) else ():
        fields[n] = KEEP
    for n in range(1, len(meant)):
        owned = _BELONGING.get(meant[n].field, {}).get(fields[n - 1], KEEP)
        if owned != "location_description" or len(loose) > 1 or "order_description" in fields:
            claim(n, owned)
    for n in [*(n for n in loose if meant[n - 1].field != "equipment" or len(loose) == 1), *weak]:
        claim(n, "order_description")
    for n in (n for n in weak if "operation_description" in scores[n]):
        claim(n, "operation_description")
    equipment = [n for n, one in enumerate(meant) if one.field == "equipment"]
    if equipment and "functional_location" not in fields:
        surest = max(equipment, key=lambda n: meant[n].confidence)
        if "location" in fields and meant[n := fields.index("location")].confidence < min(
            LIKELY, meant[surest].confidence
        ):
            fields[n] = KEEP
        claim(surest, "location")
    _settle_steps(fields, meant, headings, columns, held)
    named = (n for n, one in enumerate(headings) if meaning_of(one) == "order" and fields[n] == "order_description")
    for n in named if "order" not in fields else ():
        fields[n] = "order"  # jobs that have only a name
    _find_columns_of_trades(fields, meant, headings, held)
    fields = _at_their_level(fields, headings, columns)
    fields = [
        stated.get(heading, KEEP if field in stated.values() else field)
        for heading, field in zip(headings, fields, strict=True)
    ]
    return [Guess(field, one.confidence) for field, one in zip(fields, meant, strict=True)]


def _best_meanings(scores: Sequence[dict[str, float]], held: Sequence[Contents]) -> list[Guess]:
    """The surest first. A column whose field is taken may stand for its next best."""
    meant, taken = [Guess(KEEP, SURE)] * len(scores), set[str]()
    has_steps = any(own.get("operation", 0) >= LIKELY for own in scores)
    ranked = sorted(
        (-score, n, field) for n, own in enumerate(scores) for field, score in own.items() if score >= LEAST
    )
    for score, n, field in ranked:
        if field in taken and -score >= LIKELY:
            seconds = {
                "priority": "priority_text",
                "stops": "also_stops",
                "order_status": has_steps and "operation_status",
            }
            field = seconds.get(field) or field
        if not meant[n].field and field not in taken and not (field == "operation_status" and -score < LIKELY):
            meant[n] = Guess(field, -score)
            taken |= {field} - {*_NOT_FIELDS, TRADE_HOURS}
    return meant


def _settle_steps(
    fields: list[str],
    meant: list[Guess],
    headings: Sequence[str],
    columns: Sequence[Sequence[Cell]],
    held: Sequence[Contents],
) -> None:
    """Task and Activity name a step only where there are orders to have steps."""
    place = {field: n for n, field in enumerate(fields)}
    if "operation" in place:
        step = place["operation"]
        is_of_job_plans = any(meaning_of(one, "headings_of_routines") == "job_plan" for one in headings)
        if (
            "order" not in place
            and held[step].distinct == 1
            and words_of(headings[step]).has("task")
            and not is_of_job_plans
        ):
            fields[step] = "order"
        elif meant[step].confidence < LIKELY and ("order" not in place or held[place["order"]].distinct == 1):
            fields[step] = KEEP
    if "operation" not in fields and "order_description" not in fields and "operation_description" in place:
        text = place["operation_description"]
        if "order" not in place or not varies(columns[place["order"]], columns[text]):
            fields[text] = "order_description"
    if "outline" in place and "order" not in fields and held[place["outline"]].distinct == 1:
        fields[place["outline"]] = "order"


def _find_columns_of_trades(
    fields: list[str], meant: list[Guess], headings: Sequence[str], held: Sequence[Contents]
) -> None:
    """One column for each trade, of its hours, or of its people where the job has a duration."""

    def may_be(n: int) -> bool:
        words = words_of(headings[n])
        is_plain = words.meanings <= {"planned", "labour", "work", "time", "hours", "minutes", "days"}
        is_free = fields[n] == KEEP or (fields[n] in ("duration", "work") and meant[n].confidence < LIKELY)
        return is_free and is_plain and bool(words.rest) and (not held[n].cells or bool(are_hours(held[n])))

    named = [n for n, field in enumerate(fields) if field == TRADE_HOURS]
    timed = [n for n in range(len(fields)) if may_be(n) and unit_in(headings[n])]
    found = {*named, *(timed if named or len(timed) > 1 else ())}
    for order in (range(len(fields)), reversed(range(len(fields)))) if found else ():
        found.update(n for n in order if (n - 1 in found or n + 1 in found) and may_be(n))
    if {"trade", "needs"}.intersection(fields):
        fields[:] = [KEEP if field == TRADE_HOURS else field for field in fields]
        return
    total = next((n for n, field in enumerate(fields) if field == "duration" and n not in found), None)
    are_people = (
        total is not None
        and not any(unit_in(headings[n]) or (held[n].cells and not held[n].are_head_counts) for n in found)
        and not words_of(headings[total]).has("total")
        and sum(held[total].numbers) != sum(sum(held[n].numbers) for n in found)
    )
    for n in found:
        fields[n] = TRADE_PEOPLE if are_people else TRADE_HOURS
        meant[n] = meant[n] if n in named else Guess(fields[n], DOUBTFUL if unit_in(headings[n]) else BY_CELLS_ALONE)


def _begins_with_digit(cell: Cell) -> bool:
    return as_text(cell).strip()[:1].isdigit()


def _at_their_level(fields: list[str], headings: Sequence[str], columns: Sequence[Sequence[Cell]]) -> list[str]:
    """What differs between an order's rows is the operations'. Maximo's tasks stand below their order's own row."""
    if "order" not in fields or "operation" not in fields or None in columns[fields.index("operation")]:
        return fields
    orders = columns[fields.index("order")]

    def is_operations(field: str, heading: str, cells: Sequence[Cell]) -> bool:
        if field == "order_status":
            is_orders = words_of(heading).has("order") or any(map(has_order_code, set(cells)))
            return not is_orders and {"order_description", "priority"}.isdisjoint(fields)
        return varies(orders, cells)

    return [
        own
        if (own := AS_OPERATIONS.get(field)) and own not in fields and is_operations(field, heading, cells)
        else field
        for field, heading, cells in zip(fields, headings, columns, strict=True)
    ]
