"""The addresses and queries that the planner has read on this computer. Any other is shown before it is run."""

import json
from hashlib import sha256

from wrenchplan.model.source import Source
from wrenchplan_desktop.preferences import remember_among, remembered

SETTING, MOST_KEPT = "known databases", 100


def _digest(source: Source) -> str:
    return sha256(json.dumps([source.address, source.query, sorted(source.tables)]).encode()).hexdigest()


def is_known(source: Source) -> bool:
    return _digest(source) in remembered(SETTING).split()


def mark_known(source: Source) -> None:
    remember_among(SETTING, _digest(source), MOST_KEPT)
