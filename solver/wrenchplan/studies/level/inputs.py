"""The trades to level."""

from collections.abc import Collection

from wrenchplan.model.plan import OtherSheet, Plan, trade_names
from wrenchplan.schema.study_tables import WEIGHTS


def filled(plan: Plan, selection: Collection[str]) -> list[OtherSheet]:
    return [WEIGHTS.sheet_with((trade, 1) for trade in trade_names(plan))]
