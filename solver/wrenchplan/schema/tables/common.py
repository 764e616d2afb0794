"""What the tables' descriptions share."""

from dataclasses import replace

from wrenchplan.schema import cells
from wrenchplan.schema.cells import Kind
from wrenchplan.schema.columns import Column, OnDelete, Reference, refers


def required(
    heading: str, field: str, kind: Kind, help: str, width: int = 14, references: tuple[Reference, ...] = ()
) -> Column:
    return Column(heading, field, kind, help, required=True, width=width, always_written=True, references=references)


def shown(heading: str, field: str, kind: Kind, help: str, references: tuple[Reference, ...] = ()) -> Column:
    return Column(heading, field, kind, help, width=11, always_written=True, references=references)


def dated(heading: str, field: str, kind: Kind, help: str, takes_remarks: bool = True) -> Column:
    return Column(heading, field, kind, help, width=17, takes_remarks=takes_remarks)


def since(version: int, *columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, since=version) for column in columns)


# A row that is about one of these is deleted with it.
OF_ORDER, OF_OPERATION, OF_RESOURCE, OF_TAG, OF_PERSON = (
    refers(sheet, on_delete=OnDelete.DELETE_ROW) for sheet in ("Orders", "Operations", "Resources", "Tags", "People")
)
AT_TAG, BY_RESOURCE = refers("Tags", on_delete=OnDelete.REFUSE), refers("Resources", on_delete=OnDelete.REFUSE)
ON_CALENDAR = refers("Calendars", on_delete=OnDelete.KEEP)  # so that its shifts can be typed afresh

DESCRIPTION = Column("Description", "description", cells.TEXT, "Free text.", width=42)
