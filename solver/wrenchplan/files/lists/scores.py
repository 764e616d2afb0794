"""How well one column fits each field, by its heading and by what it holds."""

import re
from collections.abc import Callable

from wrenchplan.files.lists.contents import (
    HALF,
    MOST,
    Contents,
    is_date,
    is_date_or_serial,
    is_key,
    is_phrase,
    is_span,
    is_status,
    is_time_of_day,
    is_trade,
    is_unit,
    is_word,
)
from wrenchplan.files.lists.fields import TRADE_HOURS
from wrenchplan.files.lists.headings import end_of_period, meaning_of, suggested, without_bracket, words_of
from wrenchplan.files.lists.link_notation import link_type_in
from wrenchplan.files.lists.priorities import rank_in
from wrenchplan.files.lists.statuses import status_in
from wrenchplan.files.lists.synonyms import bare, meanings
from wrenchplan.model.records import Cell, Status
from wrenchplan.schema.cells import Percentage, as_text, stop_word

LEAST, DOUBTFUL, LIKELY, SURE = 0.4, 0.6, 0.85, 1.0
BY_CELLS_ALONE = 0.55


def are_hours(held: Contents) -> float:
    return held.share(is_span) + len(held.numbers) / len(held.cells) > HALF and held.share(is_date_or_serial) < HALF


def _are_dates(held: Contents) -> float:
    """Words such as TBC or n/a may stand where there is no date yet."""
    return held.share(is_date_or_serial) > HALF * held.share(_has_digit) and not held.are_phrases


def _has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, as_text(cell)))


def _are_words(held: Contents) -> float:
    if held.are_flags or held.share(is_date) > HALF or held.share(is_span) > HALF:
        return 0
    fit = 1 if held.are_phrases else 0.9 if held.share(is_word) >= HALF else 0.4 * (not held.are_numbers)
    return fit * min(1, HALF + 0.52 * held.filled)


def _are_keys(held: Contents) -> float:
    return 1 if held.share(is_key) > HALF else 0.5 * (held.share(is_word) < HALF and held.share(is_date) < HALF)


def _are_names(held: Contents) -> float:
    return held.share(is_date) < HALF and not held.are_flags


def _are_statuses(held: Contents) -> float:
    return 1 if held.share(is_status) >= HALF else 0.62 * (held.are_few_words or held.are_head_counts)


def _are_trades(held: Contents) -> float:
    if held.are_flags or held.share(is_date) > HALF:
        return 0
    return 1 if held.share(is_trade) >= HALF else 0.55 if held.are_numbers else 0.9


def _are_percentages(held: Contents) -> float:
    shown = held.share(lambda cell: isinstance(cell, Percentage) or as_text(cell).endswith("%"))
    return shown > HALF or (
        held.are_numbers and not held.are_flags and 100 in held.numbers and max(held.numbers) == 100
    )


_FITS: dict[str, Callable[[Contents], float]] = {
    **dict.fromkeys(("order", "operation"), _are_keys),
    **dict.fromkeys(("description", "order_description", "operation_description"), _are_words),
    **dict.fromkeys(("order_status", "operation_status"), _are_statuses),
    **dict.fromkeys(("duration", "work", "actual_work", "actual_duration", "remaining", "lag", TRADE_HOURS), are_hours),
    **dict.fromkeys(("due", "actual_finish", "start", "finish"), _are_dates),
    **dict.fromkeys(("start_time", "finish_time"), lambda held: held.share(is_time_of_day) > HALF),
    **dict.fromkeys(("location", "equipment"), _are_names),
    **dict.fromkeys(("after", "successor"), lambda held: _are_names(held) or held.are_numbers),
    "trade": _are_trades,
    "type": lambda held: _are_names(held) * (1 - 0.6 * (held.share(is_trade) > HALF)),
    "done": lambda held: held.are_flags,
    "cancelled": lambda held: held.are_flags or _are_dates(held),
    "percent_done": _are_percentages,
    "priority": lambda held: 1 if held.are_priorities or held.are_numbers else 0.8 * held.are_few_words,
    "people": lambda held: held.are_head_counts * (0.3 if held.counts_rows else 1),
    "link_type": lambda held: held.share(lambda cell: link_type_in(as_text(cell))) > MOST,
    "outline": lambda held: (
        held.are_head_counts or held.share(lambda cell: re.fullmatch(r"[0-9]+(\.[0-9]+)*", as_text(cell))) > MOST
    ),
}


def _are_flags_or_names(heading: str, held: Contents) -> bool:
    """Downtime may also head the hours that were lost, Shutdown a date, and Stops remarks."""
    strange = [
        cell for cell in held.cells if not (stop_word(as_text(cell)) or bare(as_text(cell)) in meanings("stops"))
    ]
    are_amounts = any(re.fullmatch(r"[0-9.,: ]+(h|hrs?|min)?", as_text(cell)) for cell in strange)
    are_names = bare(heading) == "stops"
    if words_of(heading).has("hours", "minutes", "days") or (are_amounts and not are_names):
        return False
    return 2 * len(strange) <= len(held.cells) or (are_names and not Contents(strange).are_phrases)


def _is_text_of_step(cell: Cell) -> bool:
    """Rather than its number, which may be written Step 2."""
    if numbered := re.fullmatch(r"(\w+)\W+[0-9]+", as_text(cell)):
        return is_word(cell) and not words_of(numbered[1]).has("step", "task")
    return is_phrase(cell) or is_word(cell)


def _whole(heading: str, held: Contents) -> dict[str, float]:
    """A heading that is known whole stands unless its cells plainly belie it, so that bad cells are reported."""
    if not (field := meaning_of(heading)):
        return {}
    is_flag = held.share(lambda cell: not as_text(cell).isdigit() and stop_word(as_text(cell))) > 0
    belied = {
        "stops": lambda: not _are_flags_or_names(heading, held),
        "routine": lambda: is_flag,  # it says whether the order is preventive
        "one_team": lambda: bool(held.cells) and held.share(lambda cell: stop_word(as_text(cell))) < 1,
        "order_description": lambda: is_flag and held.are_flags,
        "operation": lambda: held.share(_is_text_of_step) >= HALF,
        "work": lambda: (held.are_phrases or held.share(is_word) > MOST) and not are_hours(held),
        "people": lambda: held.counts_rows or (held.distinct == 1 and not any(n < 100 for n in held.numbers or [0])),
        "crew": lambda: held.are_head_counts or held.share(is_trade) > HALF,
        "done": lambda: held.share(is_status) > HALF and len(held.counts) > 1 and not held.are_flags,
        "type": lambda: held.share(is_trade) > HALF or bool(_FITS["link_type"](held)),
    }
    if field in belied and belied[field]():
        return {}
    if field == "order" and held.are_phrases:
        return {field: LEAST + 0.02, "order_description": 0.8}
    if field == "people" and bare(heading) in ("number", "numero") and held.share(is_key) > MOST > held.are_numbers:
        return {}
    if not held.cells and field in ("order", "order_status", "duration", "trade", "priority"):
        return {field: DOUBTFUL}  # so that a column that is filled comes first
    known = list(meanings("headings"))
    rank = min(known.index(word) for word in (bare(heading), bare(without_bracket(heading))) if word in known)
    return {field: (0.72 if is_any_number(heading) else SURE) - rank / 1e6}


def is_any_number(heading: str) -> bool:
    """Such as ID, which numbers the rows of any list and does not show that they are orders."""
    if meaning_of(heading):
        return meaning_of(heading, "headings_of_any_list") is not None
    return not words_of(heading).has("order", "request")


def _names_its_unit(cell: Cell) -> bool:
    """1:30 may be a time of day."""
    return isinstance(cell, str) and not re.search("[0-9]:", cell) and is_span(cell)


def _by_cells(heading: str, held: Contents, is_first: bool) -> dict[str, float]:
    """Under a heading that is strange, or too general to tell."""
    words = words_of(heading)
    vague = ("order", "task", "work", "type", "level", "name", "text", "id", "done", "actual")
    is_free, found = words.meanings <= set(vague), {}
    is_of_statuses = all(map(status_in, heading.split("/")))  # Open/Closed
    if (is_free or is_of_statuses) and held.share(is_status) > HALF:
        states = {status_in(as_text(cell)) for cell in held.counts}
        found["order_status"] = BY_CELLS_ALONE * (states != {Status.OPEN})
    if is_free and held.are_priorities and any(len(as_text(cell)) > 2 for cell in held.counts):
        found["priority"] = BY_CELLS_ALONE * (len(held.counts) > 1)
    if is_free and held.share(lambda cell: is_unit(cell) and len(as_text(cell)) > 1) > HALF:  # M may be a size
        found["unit"] = BY_CELLS_ALONE
    if end := end_of_period(heading):
        found |= {field: 0.8 * _FITS[field](held) for field in (end, f"{end}_time")}
    if words.meanings <= {*vague, "department", "assignee", "people", "team", "labour", "problem"}:
        found["trade"] = (BY_CELLS_ALONE + 0.1 * words.has("team", "assignee")) * (held.share(is_trade) > HALF)
    if is_free and held.share(_names_its_unit) > MOST:
        found["duration"] = BY_CELLS_ALONE
    if not words.meanings and held.filled > MOST and held.distinct > HALF and held.are_phrases:
        found["order_description"] = LEAST + 0.03 + min(0.05, sum(map(len, map(as_text, held.cells[:9]))) / 9000)
    is_number = not words.meanings or (words.has("id") and not words.has("equipment", "location", "assignee", "other"))
    if is_number and is_first and held.filled == held.distinct == held.share(is_key) == 1:
        found["order"] = BY_CELLS_ALONE * (len(held.cells) > 1)
    return found


def scores_of(heading: str, held: Contents, is_first: bool = False) -> dict[str, float]:
    """For each field that the column could stand for."""
    whole = _whole(heading, held)
    if not held.cells:  # it is said to be blank this week, which a merge must know
        return whole or {field: min(score, DOUBTFUL) for field, score in suggested(heading).items() if score > LIKELY}
    if whole and meaning_of(heading) not in ("operation", "operation_description", "order"):
        return whole
    found = {field: score * _FITS.get(field, lambda _: 1)(held) for field, score in suggested(heading).items()}
    if words_of(heading).has("percent") and held.are_numbers:
        found["percent_done"] = suggested(heading).get("percent_done", 0)
    if held.are_flags and (rank_in(heading) or 3) < 3:  # Urgent: yes or no
        found["priority"] = DOUBTFUL
    if "duration" in found and held.numbers.count(0) > HALF * len(held.cells):
        found["duration"] *= 0.6
    if "order" in found and (held.filled < HALF or (is_any_number(heading) and held.distinct < MOST)):
        found["order"] *= 0.6
    for field, score in _by_cells(heading, held, is_first).items() if meaning_of(heading) != "stops" else ():
        found[field] = max(score, found.get(field, 0))
    return found | whole
