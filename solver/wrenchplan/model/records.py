"""One class for each kind of row in a plan, holding the values as the planner typed them."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from typing import NamedTuple

Cell = str | int | float | bool | datetime | time | timedelta | None

ROUND_THE_CLOCK = "24/7"
OWN_TAG, NO_TAG = "yes", "no"  # under Stops
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


class Status(StrEnum):
    OPEN = "Open"
    STARTED = "Started"
    SUSPENDED = "Suspended"
    DONE = "Done"
    CANCELLED = "Cancelled"


TO_DO = (Status.OPEN, Status.STARTED)
FINISHED = (Status.DONE, Status.CANCELLED)


class Goal(StrEnum):
    WORKABLE = "Workable"
    PRIORITY = "Priority"
    SHORTEST = "Shortest"


class LinkType(StrEnum):
    FS = "FS"
    SS = "SS"
    FF = "FF"
    SF = "SF"

    @property
    def from_finish(self) -> bool:
        return self[0] == "F"

    @property
    def to_finish(self) -> bool:
        return self[1] == "F"


class RuleKind(StrEnum):
    NOT_TOGETHER = "Not together"
    START_TOGETHER = "Start together"
    KEEP_RUNNING = "Keep running"  # its members are TAGs


class ResourceKind(StrEnum):
    TRADE = "Trade"
    EQUIPMENT = "Equipment"


class CountsFrom(StrEnum):
    SCHEDULE = "Schedule"
    COMPLETION = "Completion"


class TimeUnit(StrEnum):
    DAY = "day"
    WEEK = "week"
    MONTH = "month"
    YEAR = "year"


class Interval(NamedTuple):
    number: int
    unit: TimeUnit

    @property
    def days(self) -> int:
        """For tolerances, in which a month has 30 days and a year 365."""
        return self.number * {TimeUnit.DAY: 1, TimeUnit.WEEK: 7, TimeUnit.MONTH: 30, TimeUnit.YEAR: 365}[self.unit]

    def __str__(self) -> str:
        return f"{self.number} {self.unit}{'' if self.number == 1 else 's'}"


class Need(NamedTuple):
    amount: int
    resource: str


class Requirement(NamedTuple):
    qualification: str
    people: int | None = None  # how many of the team must hold it; None for all


class UnreadCell(NamedTuple):
    """A cell that could not be understood. It is kept, reported and written back until someone corrects it."""

    heading: str
    value: Cell
    reason: str
    is_remark: bool = False  # such as TBC for a date, which is no error


@dataclass(frozen=True, slots=True, kw_only=True)
class Record:
    custom: tuple[tuple[str, Cell], ...] = ()
    unread: tuple[UnreadCell, ...] = ()

    @property
    def bad_cells(self) -> list[UnreadCell]:
        return [cell for cell in self.unread if not cell.is_remark]


@dataclass(frozen=True, slots=True)
class Order(Record):
    id: str = ""
    description: str = ""
    tag: str = ""
    priority: int = 3
    status: Status = Status.OPEN
    type: str = ""
    earliest_start: datetime | None = None
    due: datetime | None = None
    deadline: datetime | None = None
    break_in: bool = False
    stops: str = ""  # OWN_TAG, NO_TAG or the name of a TAG
    waiting_for: str = ""
    ready_on: datetime | None = None
    routine: str = ""  # with `call_due`, the call that it is
    call_due: datetime | None = None

    @property
    def waits_indefinitely(self) -> bool:
        return bool(self.waiting_for) and not self.ready_on


@dataclass(frozen=True, slots=True)
class Operation(Record):
    order: str = ""
    id: str = ""
    description: str = ""
    duration_hours: float = 0.0
    needs: tuple[Need, ...] = ()
    after: tuple[str, ...] = ()
    setup_hours: float = 0.0
    overlap_percent: float = 0.0
    earliest_start: datetime | None = None
    fixed_start: datetime | None = None
    deadline: datetime | None = None
    status: Status = Status.OPEN
    remaining_hours: float | None = None
    calendar: str = ""
    no_pause: bool = False
    qualifications: tuple[Requirement, ...] = ()
    crew: str = ""
    fixed_names: tuple[str, ...] = ()
    standard_hours: float | None = None  # the duration at 100% efficiency, once a team's hours have replaced it
    actual_hours: float | None = None
    actual_finish: datetime | None = None
    stops: str = ""  # in place of its order's
    one_team: bool = False
    job_plan: str = ""  # which it was made from
    done_by: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        """The full name, by which links, rules and schedules know the operation."""
        return f"{self.order}/{self.id}"


@dataclass(frozen=True, slots=True)
class Link(Record):
    before: str = ""
    after: str = ""
    type: LinkType = LinkType.FS
    lag_hours: float = 0.0


@dataclass(frozen=True, slots=True)
class Rule(Record):
    kind: RuleKind = RuleKind.NOT_TOGETHER
    members: tuple[str, ...] = ()
    at_least: int | None = None  # of Keep running; 1 where it is blank


@dataclass(frozen=True, slots=True)
class Resource(Record):
    """One shift of a trade or tool. Rows with the same name add up."""

    name: str = ""
    kind: ResourceKind = ResourceKind.TRADE
    capacity: int | None = None
    calendar: str = ""
    from_people: bool = False
    load_percent: float | None = None  # in place of the plan's


@dataclass(frozen=True, slots=True)
class Person(Record):
    name: str = ""
    trade: str = ""
    crew: str = ""
    calendar: str = ""
    efficiency_percent: float = 100.0
    qualifications: tuple[str, ...] = ()
    other_trades: tuple[str, ...] = ()
    personnel_number: str = ""

    @property
    def trades(self) -> tuple[str, ...]:
        """Their own first."""
        return tuple(dict.fromkeys((self.trade, *self.other_trades)))


@dataclass(frozen=True, slots=True)
class Absence(Record):
    person: str = ""
    start: datetime | None = None
    end: datetime | None = None

    @property
    def until(self) -> datetime | None:
        return self.end or (self.start and datetime.combine(self.start, time()))


@dataclass(frozen=True, slots=True)
class Assignment(Record):
    """A person named for an operation, or for one shift of it. They pause when the operation does."""

    operation: str = ""
    person: str = ""
    start: datetime | None = None
    end: datetime | None = None


@dataclass(frozen=True, slots=True)
class Availability(Record):
    resource: str = ""
    start: datetime | None = None
    end: datetime | None = None
    change: int = 0


@dataclass(frozen=True, slots=True)
class Shift(Record):
    """One row of a calendar: working hours on some weekdays (0 is Monday), or on one date."""

    calendar: str = ""
    days: tuple[int, ...] | date = ()
    start: time | None = None
    end: time | None = None


DAY_SHIFTS = tuple(
    Shift("Day", (0, 1, 2, 3, 4), *hours) for hours in ((time(7), time(12)), (time(12, 30), time(15, 30)))
)


@dataclass(frozen=True, slots=True)
class Tag(Record):
    id: str = ""
    parent: str = ""
    description: str = ""
    stop_cost: float = 1.0  # of an hour's stop, against other TAGs


@dataclass(frozen=True, slots=True)
class Window(Record):
    """When production lets a TAG be stopped."""

    tag: str = ""
    start: datetime | None = None
    end: datetime | None = None
    calendar: str = ""


@dataclass(frozen=True, slots=True)
class Limit(Record):
    tag: str = ""
    resource: str = ""
    minimum: int | None = None
    maximum: int | None = None


@dataclass(frozen=True, slots=True)
class Promise(Record):
    """One operation of the frozen schedule. It counts even after its operation is deleted."""

    order: str = ""
    operation: str = ""
    start: datetime | None = None
    finish: datetime | None = None
    labour_hours: float = 0.0
    people: tuple[str, ...] = ()
    reason: str = ""  # why it was missed

    @property
    def key(self) -> str:
        return f"{self.order}/{self.operation}"


@dataclass(frozen=True, slots=True)
class Missed(Record):
    """A promised operation that was not done in its week."""

    week: datetime | None = None
    order: str = ""
    operation: str = ""
    description: str = ""
    tag: str = ""
    labour_hours: float = 0.0
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Earned(Record):
    """A shutdown's progress at an earlier status date, in labour hours."""

    status_date: datetime | None = None
    earned_hours: float = 0.0
    added_hours: float = 0.0
    added_done_hours: float = 0.0


@dataclass(frozen=True, slots=True)
class Archived(Record):
    week: datetime | None = None
    order: str = ""
    operation: str = ""
    description: str = ""
    tag: str = ""
    type: str = ""
    priority: int = 3
    break_in: bool = False
    status: Status = Status.DONE
    duration_hours: float = 0.0
    needs: tuple[Need, ...] = ()
    actual_hours: float | None = None
    actual_finish: datetime | None = None
    routine: str = ""
    call_due: datetime | None = None
    job_plan: str = ""


@dataclass(frozen=True, slots=True)
class Routine(Record):
    id: str = ""
    description: str = ""
    tag: str = ""
    every: Interval | None = None
    next_due: datetime | None = None
    last_done: datetime | None = None
    counts_from: CountsFrom = CountsFrom.SCHEDULE
    early_days: int | None = None
    late_days: int | None = None
    replaces: tuple[str, ...] = ()
    priority: int = 3
    stops: str = ""
    status: Status = Status.OPEN
    duration_hours: float | None = None
    needs: tuple[Need, ...] = ()
    job_plan: str = ""
    on_days: tuple[int, ...] = ()  # 0 is Monday
    until: datetime | None = None
    day_of_month: int | None = None  # where Next due has had to take a shorter month's last day


@dataclass(frozen=True, slots=True)
class JobStep(Record):
    """One step of a job plan. Its fields are those of an Operation."""

    job_plan: str = ""
    id: str = ""
    description: str = ""
    duration_hours: float = 0.0
    needs: tuple[Need, ...] = ()
    after: tuple[str, ...] = ()
    setup_hours: float = 0.0
    overlap_percent: float = 0.0
    calendar: str = ""
    no_pause: bool = False
    qualifications: tuple[Requirement, ...] = ()
    crew: str = ""
    stops: str = ""
    one_team: bool = False


@dataclass(frozen=True, slots=True)
class CallWeek(Record):
    """The week that levelling, or the planner, has given a call. Any other call is in the week of its due date."""

    routine: str = ""
    due: datetime | None = None
    week: datetime | None = None
    pinned: bool = False


def share_of(part: float, whole: float) -> float | None:
    """From 0 to 1, whatever was typed. None where there is no whole."""
    return min(max(part / whole, 0.0), 1.0) if whole > 0 else None


@dataclass(frozen=True, slots=True)
class PackReport(Record):
    """One report of those that the site prints together, and how."""

    report: str = ""
    paper: str = "A4"
    is_portrait: bool = False
    points: float = 9.0
    filter: str = ""
    grouping: str = "Order"
    columns: tuple[str, ...] = ()  # all of them
    days_across: int | None = None  # as many pages as are needed; 0 fits the period to one
    page_for_each_group: bool = False
    only_summaries: bool = False


@dataclass(frozen=True, slots=True)
class WeekRecord(Record):
    """One week's measures. Hours are labour hours."""

    start: datetime | None = None
    promised_hours: float = 0.0
    kept_hours: float = 0.0
    promised_orders: int = 0
    kept_orders: int = 0
    worked_hours: float = 0.0
    break_in_hours: float = 0.0
    backlog_weeks: float | None = None
    overdue_orders: int = 0
    due_calls: int = 0
    kept_calls: int = 0

    @property
    def compliance_by_calls(self) -> float | None:
        return share_of(self.kept_calls, self.due_calls)

    @property
    def compliance_by_hours(self) -> float | None:
        return share_of(self.kept_hours, self.promised_hours)

    @property
    def compliance_by_orders(self) -> float | None:
        return share_of(self.kept_orders, self.promised_orders)

    @property
    def break_in_share(self) -> float | None:
        return share_of(self.break_in_hours, self.worked_hours)


@dataclass(frozen=True, slots=True)
class Settings(Record):
    name: str = ""
    start: datetime = datetime(2000, 1, 3)  # stands in only while the Start cell is reported as unread
    end: datetime | None = None
    step_minutes: int = 15
    goal: Goal | None = None
    calendar: str = ROUND_THE_CLOCK
    partial_orders: bool = False
    no_pause_up_to_hours: float = 0.0
    status_date: datetime | None = None
    load_percent: float = 100.0
    keep_together_percent: float = 50.0  # under Workable, from 0 (fill every hour) to 100 (keep jobs together)
    # (setting, heading, value) for what stands in further columns of the Plan sheet
    remarks: tuple[tuple[str, str, Cell], ...] = ()
    preventive_early_days: int | None = None


def coming_week(today: date) -> Settings:
    """A new plan's: from next Monday morning to the end of its Friday."""
    monday = datetime.combine(today + timedelta(days=7 - today.weekday()), time())
    return Settings(start=monday.replace(hour=7), end=monday + timedelta(days=4), goal=Goal.WORKABLE)
