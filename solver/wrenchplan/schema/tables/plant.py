"""The plant's TAGs, and when and by how many they may be worked on."""

from wrenchplan.model import records
from wrenchplan.schema import cells
from wrenchplan.schema.columns import Column, Naming, Table
from wrenchplan.schema.tables.common import (
    AT_TAG,
    DESCRIPTION,
    OF_RESOURCE,
    OF_TAG,
    ON_CALENDAR,
    dated,
    required,
    since,
)

TAGS = Table(
    "Tags",
    "tags",
    records.Tag,
    (
        required("TAG", "id", cells.NAME, "A location in the plant.", width=20),
        Column("Parent", "parent", cells.NAME, "The TAG that it is part of.", width=20, references=AT_TAG),
        DESCRIPTION,
        *since(
            3,
            Column("Stop cost", "stop_cost", cells.AMOUNT, "What an hour's stop costs, against other TAGs. Blank: 1."),
        ),
    ),
    identity=("TAG",),
    naming=Naming("TAG", "id"),
)
LIMITS = Table(
    "Limits",
    "limits",
    records.Limit,
    (
        required("TAG", "tag", cells.NAME, "The area, with all below it.", width=20, references=OF_TAG),
        required("Resource", "resource", cells.NAME, "From the Resources sheet.", width=22, references=OF_RESOURCE),
        Column("Min", "minimum", cells.HEAD_COUNT, "Kept for this area even when it has no work."),
        Column("Max", "maximum", cells.HEAD_COUNT, "At most this many work here at once."),
    ),
    identity=("TAG", "Resource"),
)
WINDOWS = Table(
    "Windows",
    "windows",
    records.Window,
    (
        required(
            "TAG",
            "tag",
            cells.NAME,
            "It and all below it may be stopped only within its windows.",
            width=20,
            references=OF_TAG,
        ),
        # TBC must not count as blank here, which would release the machine at any time.
        dated("From", "start", cells.MOMENT, "When production releases it. Blank: from any time.", False),
        dated(
            "To",
            "end",
            cells.CLOSING_MOMENT,
            "When it must run again. A date alone includes that day. Blank: no end.",
            False,
        ),
        Column(
            "Calendar",
            "calendar",
            cells.NAME,
            "For a weekly window: only in this calendar's hours.",
            width=22,
            references=ON_CALENDAR,
        ),
    ),
    identity=("TAG", "From", "Calendar"),
    since=3,
)
