"""The words of other systems and languages, from the resources' synonyms.toml and languages folder."""

import re
import tomllib
from functools import cache, lru_cache
from importlib.resources import files

from wrenchplan.schema.spelling.letters import unaccented

SHORTEST_WITH_ENDING = 4
_ENDING = re.compile("[aeiouy]*s?$")

Section = dict[str, list[str]]


@lru_cache(maxsize=8192)
def bare(text: str) -> str:
    """Without case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unaccented(text[:200])))


@cache
def _documents() -> list[dict[str, Section]]:
    resources = files("wrenchplan_resources")
    languages = sorted((resources / "languages").iterdir(), key=lambda file: (file.name != "en.toml", file.name))
    return [tomllib.loads(file.read_text("utf-8")) for file in (resources / "synonyms.toml", *languages)]


@cache
def meanings(section: str) -> dict[str, str]:
    """What each bare word means, the best known first."""
    found: dict[str, str] = {}
    for document in _documents():
        for meaning, words in document.get(section, {}).items():
            found |= {key: meaning for word in words if (key := bare(word) or word) not in found}
    return found


def _stem(word: str) -> str:
    stem = _ENDING.sub("", word) if len(word) >= SHORTEST_WITH_ENDING else ""
    return stem if len(stem) >= SHORTEST_WITH_ENDING - 1 else ""


@cache
def _stems(section: str) -> dict[str, str]:
    return {stem: meaning for word, meaning in reversed(meanings(section).items()) if (stem := _stem(word))}


def meaning_in(section: str, text: str) -> str | None:
    """Whatever its gender or number: cerrado, cerradas."""
    return meanings(section).get(word := bare(text) or text) or _stems(section).get(_stem(word))
