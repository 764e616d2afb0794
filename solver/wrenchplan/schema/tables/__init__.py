"""The one description of each of the plan's tables. It drives the files, the editors and the checks alike."""

from wrenchplan.schema.tables.history import ARCHIVE as ARCHIVE
from wrenchplan.schema.tables.history import BASELINE as BASELINE
from wrenchplan.schema.tables.history import EARNED as EARNED
from wrenchplan.schema.tables.history import MISSED as MISSED
from wrenchplan.schema.tables.history import WEEKS as WEEKS
from wrenchplan.schema.tables.plant import LIMITS as LIMITS
from wrenchplan.schema.tables.plant import TAGS as TAGS
from wrenchplan.schema.tables.plant import WINDOWS as WINDOWS
from wrenchplan.schema.tables.resources import ABSENCES as ABSENCES
from wrenchplan.schema.tables.resources import AVAILABILITY as AVAILABILITY
from wrenchplan.schema.tables.resources import CALENDARS as CALENDARS
from wrenchplan.schema.tables.resources import NAMES as NAMES
from wrenchplan.schema.tables.resources import PEOPLE as PEOPLE
from wrenchplan.schema.tables.resources import RESOURCES as RESOURCES
from wrenchplan.schema.tables.routines import CALL_WEEKS as CALL_WEEKS
from wrenchplan.schema.tables.routines import JOB_PLANS as JOB_PLANS
from wrenchplan.schema.tables.routines import ROUTINES as ROUTINES
from wrenchplan.schema.tables.settings import PRINT_PACK as PRINT_PACK
from wrenchplan.schema.tables.settings import SETTINGS as SETTINGS
from wrenchplan.schema.tables.work import LINKS as LINKS
from wrenchplan.schema.tables.work import OPERATIONS as OPERATIONS
from wrenchplan.schema.tables.work import ORDERS as ORDERS
from wrenchplan.schema.tables.work import RESULTS as RESULTS
from wrenchplan.schema.tables.work import RULES as RULES

RECORD_TABLES = (
    *(ORDERS, OPERATIONS, LINKS, RULES, RESOURCES, AVAILABILITY, CALENDARS, TAGS, LIMITS, WINDOWS),
    *(PEOPLE, ABSENCES, NAMES, BASELINE, ARCHIVE, WEEKS, ROUTINES, JOB_PLANS, CALL_WEEKS, MISSED, PRINT_PACK),
    EARNED,
)
