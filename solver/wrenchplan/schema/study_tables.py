"""The names of the sheets that are enough for a study."""

from collections.abc import Iterable

from wrenchplan.schema.cells import folded

# A workbook with one of these needs no Plan, Orders or Operations. Each study reads its own.
STUDY_SHEETS = (
    "Preferences", "Changeovers", "Qualifications", "Costs", "Means", "Flow line", "Job types", "Nodes", "Arcs",
    "Supply and demand",
)  # fmt: skip


def is_sheet_of(name: str, kind: str) -> bool:
    """Several people's Preferences are told apart by what follows that word."""
    return folded(name) == folded(kind) or (kind == "Preferences" and folded(name).startswith("preferences"))


def holds_studies(sheets: Iterable[str]) -> bool:
    return any(is_sheet_of(name, kind) for name in sheets for kind in STUDY_SHEETS)
