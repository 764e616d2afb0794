"""What a heading says: whole, as a maintenance system writes it, or word by word in any of our languages."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from wrenchplan.files.lists.fields import TRADE_HOURS
from wrenchplan.files.lists.synonyms import bare, meaning_in, meanings
from wrenchplan.model.records import Status

UNKNOWN_UNIT, TRADE_NAME = "unknown", "trade_name"
WITH_UNKNOWN_WORD, WITH_OTHER_MEANING, WITH_SPARE_WORD = 0.78, 0.35, 0.98  # what is left of the confidence
LONGEST_PHRASE, SHORTEST_PART = 4, 3
_SHORT_PARTS = ("id", "no", "nr", "wo")  # of a word such as workorderid
_BRACKET = re.compile(r"\s*[(\[]([^()\[\]]*)[)\]]\s*$")
_WORD = re.compile(r"[^\W\d_]+|[0-9]+|[#%]")

_JOB, _TIME = "order|request|task|work", "hours|minutes|seconds|days|weeks|unknown"
# For each field: the words that may stand in its heading and change nothing, and how sure each set of words makes it.
_RULES: dict[str, tuple[str, dict[str, float]]] = {
    "order": (
        f"{_JOB}|id|number",
        {
            "order id|number": 0.97,
            "order": 0.92,
            "request id|number": 0.8,
            "task|work id|number": 0.78,
            "problem id|number": 0.6,
            "id": 0.7,
            "number": 0.6,
            "request|task": 0.55,
            "outline": 0.45,
        },
    ),
    "description": ("", {"text": 0.95}),
    "order_description": (
        f"{_JOB}|text|name|problem|planned|done",
        {
            f"{_JOB} text|name": 0.92,
            "problem text|name": 0.82,
            "task": 0.8,
            "order|request|work|step": 0.75,
            "name|text": 0.75,
            "problem": 0.7,
            "problem|task type|id": 0.5,
            "notes": 0.42,
        },
    ),
    "operation": ("step|id|number|task", {"step id|number": 0.9, "step": 0.8, "task id|number": 0.62, "task": 0.5}),
    "operation_description": ("task", {"step text|name": 0.92, "task text|name": 0.7, "step|task": 0.5}),
    "order_status": (f"{_JOB}|id|text|name|done|actual", {"status": 0.92}),
    "operation_status": ("id|text|name", {"step status": 0.95, "task status": 0.6}),
    "done": (_JOB, {"done": 0.8}),
    "cancelled": (f"{_JOB}|date|time", {"cancelled": 0.85}),
    "percent_done": (f"{_JOB}|duration", {"percent done|status": 0.9, "status|done": 0.7}),
    "priority": (f"{_JOB}|id|number|level|type|text|name", {"priority": 0.92, "severity": 0.7}),
    "type": (f"{_JOB}|id|name|text", {"type": 0.75, f"{_JOB} type": 0.85}),
    "location": ("id|number|name|equipment", {"location": 0.75}),
    "equipment": ("id|number|name", {"equipment": 0.8, "equipment id|number": 0.85}),
    "trade": (
        f"{_JOB}|id|name|text|type|planned|labour|team|centre|assignee|resource",
        {"trade": 0.92, "resource": 0.75, "team": 0.7, "labour": 0.55},
    ),
    "people": (
        "planned|number|count|total|people|labour|team",
        {"people": 0.9, f"team|labour|resource|assignee|trade|{TRADE_NAME} count|number": 0.85, "team|resource": 0.6},
    ),
    "duration": (
        f"{_JOB}|step|planned|total|time|number|{_TIME}",
        {"duration": 0.92, "hours|minutes": 0.85, "time planned": 0.85, "time": 0.7, "planned|days|seconds": 0.58},
    ),
    "work": (
        f"{_JOB}|planned|total|time|people|assignee|{_TIME}",
        {"labour": 0.9, f"people|assignee time|{_TIME}": 0.88, f"work {_TIME}|planned": 0.84},
    ),
    "duration_unit": ("planned", {"unit duration|time": 0.9}),
    "work_unit": ("planned", {"unit work|labour": 0.9}),
    "actual_work": (f"{_JOB}|total|time|labour|{_TIME}", {f"actual time|labour|work|{_TIME}": 0.9}),
    "actual_duration": (f"{_JOB}|total|time|{_TIME}", {"actual duration": 0.9}),
    "remaining": (f"duration|time|{_TIME}", {"remaining": 0.85}),
    "due": (f"{_JOB}|date|time|finish|done|planned", {"due": 0.9, "planned done": 0.7}),
    "start": (f"{_JOB}|date|time|planned|due", {"start": 0.85}),
    "finish": (f"{_JOB}|date|time|planned", {"finish": 0.85}),
    "start_time": (f"{_JOB}|planned|time|hours", {"start": 0.85}),
    "finish_time": (f"{_JOB}|planned|time|hours", {"finish": 0.85}),
    "actual_finish": (f"{_JOB}|date|time|actual|done", {"actual finish": 0.95, "done": 0.85}),
    "after": (f"{_JOB}|step|id|number|text|name", {"predecessor": 0.92, f"last {_JOB}|step": 0.5}),
    "successor": (f"{_JOB}|step|id|number|text|name", {"successor": 0.92}),
    "link_type": ("predecessor", {"link|predecessor type": 0.9, "link|type": 0.8}),
    "lag": (f"time|{_TIME}", {"lag": 0.92}),
    "outline": ("level|number|id", {"outline level": 0.95, "outline|level": 0.7}),
    TRADE_HOURS: (f"planned|labour|work|time|duration|number|count|people|{_TIME}", {TRADE_NAME: 0.85}),
}


class Heading(NamedTuple):
    meanings: frozenset[str]  # of its words
    strange: tuple[str, ...]  # the words that are not known
    unit: str
    rest: str  # as typed, without the words for hours: the trade's name in "Fitter hours"

    def has(self, *meanings: str) -> bool:
        return not self.meanings.isdisjoint(meanings)


def without_bracket(heading: str) -> str:
    return _BRACKET.sub("", heading[:200])


def meaning_of(heading: str, section: str = "headings") -> str | None:
    """Where it is known whole."""
    known = meanings(section)
    return None if "%" in heading[:1] else known.get(bare(heading)) or known.get(bare(without_bracket(heading)))


def unit_in(heading: str) -> str:
    """As in "Duration (min)", "Minutes planned" or "dauer_tage"."""
    return words_of(heading).unit


def end_of_period(heading: str) -> str | None:
    """Start or finish, for From or Date to. Such small words say so only where they stand alone."""
    words = (word for word in _split(heading[:200]) if meaning_in("words", word) not in ("date", "time"))
    return meanings("periods").get(bare("".join(words)))


def _split(text: str) -> list[str]:
    spaced = "".join(f" {one}" if one.isupper() and text[n - 1].islower() else one for n, one in enumerate(text))
    return _WORD.findall(spaced)


def _meaning(word: str, is_last: bool) -> str | None:
    """A unit of one letter counts only at the end, and so do min and second, which have other uses."""
    known, unit = meanings("words").get(bare(word) or word), meanings("units").get(bare(word))
    if (
        unit
        and (is_last or (len(word) > 1 and bare(word) not in ("min", "second")))
        and (not known or (is_last and known == "filler"))
    ):
        return unit
    if known or bare(word) in meanings("trades"):
        return known or TRADE_NAME
    if len(word) > SHORTEST_PART and meanings("statuses").get(bare(word)) == Status.CANCELLED:
        return "cancelled"
    return meaning_in("words", word) or (TRADE_NAME if meaning_in("trades", word) else None)


def _parts(word: str) -> list[str]:
    """The meanings in a compound such as Auftragsnummer, whose parts may be joined by an s or an n."""
    if whole := _meaning(word, False):
        return [whole]
    for cut in range(len(word) - 2, 1, -1):
        first, rest = word[:cut], word[cut:]
        if (len(first) >= SHORTEST_PART or first in _SHORT_PARTS) and _is_listed(first):
            for tail in (rest, rest[1:]) if rest[0] in "sn" else (rest,):
                if (len(tail) >= SHORTEST_PART or tail in _SHORT_PARTS) and (others := _parts(tail)):
                    return [_meaning(first, False) or "", *others]
    return []


def _is_listed(word: str) -> bool:
    return any(word in meanings(section) for section in ("words", "units", "trades"))


def _phrases(words: list[str]) -> Iterator[tuple[str, list[str]]]:
    n = 0
    while n < len(words):
        runs = (words[n : n + size] for size in range(min(LONGEST_PHRASE, len(words) - n), 1, -1))
        run = next((run for run in runs if all(map(bare, run)) and _is_listed(bare("".join(run)))), words[n : n + 1])
        n += len(run)
        whole = _meaning("".join(run), n == len(words))
        yield " ".join(run), [whole] if whole else _parts(bare(run[0])[:40])


@lru_cache(maxsize=4096)
def words_of(heading: str) -> Heading:
    main, bracket = without_bracket(heading), _BRACKET.search(heading[:200])
    aside = _split(bracket[1]) if bracket else []
    units = [meanings("units").get(bare(word)) for word in aside if len(word) > 1 or word == aside[-1]]
    found = list(_phrases(_split(main)))
    strange = tuple(text for text, meant in found if not meant)
    known = [meaning for _, meant in found for one in meant for meaning in one.split()]
    of_aside = [] if any(units) else list(_phrases(aside))
    known += (meaning for _, meant in of_aside for one in meant for meaning in one.split())
    unit = next(filter(None, (*units, *(one for one in known if one in _TIME.split("|")))), "")
    if not unit and len(of_aside) == 1 and not of_aside[0][1] and not aside[0].isdigit():
        unit = UNKNOWN_UNIT
    rest = " ".join(text for text, meant in found if not meant or TRADE_NAME in meant)
    return Heading(frozenset([*known, *filter(None, units)]) - {"filler"}, strange, unit, rest)


@lru_cache(maxsize=4096)
def suggested(heading: str) -> dict[str, float]:
    """How sure the words alone make each field."""
    words, found = words_of(heading), dict[str, float]()
    for field, (spare, rules) in _RULES.items() if words.meanings else ():
        for rule, weight in rules.items():
            for needed in product(*(words.meanings.intersection(part.split("|")) for part in rule.split())):
                score = weight * WITH_UNKNOWN_WORD ** len(words.strange)
                for other in words.meanings.difference(needed):
                    score *= WITH_SPARE_WORD if other in spare.split("|") else WITH_OTHER_MEANING
                found[field] = max(score, found.get(field, 0))
    return found


def likeliest(text: str) -> str | None:
    """What a cell would stand for as a heading. One with a digit is taken for data."""
    if whole := meaning_of(text):
        return whole
    scores = {} if not 1 < len(text) <= 60 or any(map(str.isdigit, text)) else suggested(text)
    fields = (field for field, score in scores.items() if score >= 0.6 and field != TRADE_HOURS)
    return max(fields, key=scores.__getitem__, default=None)
