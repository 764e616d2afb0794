"""A country's public holidays as days off in a calendar. The library behind it is slow to load."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from wrenchplan.editing.records import with_custom_columns_listed, with_records
from wrenchplan.model.plan import Plan
from wrenchplan.model.records import Shift
from wrenchplan.schema.tables import CALENDARS

NAME_COLUMN = "Holiday"


class Country(NamedTuple):
    name: str
    code: str
    regions: list[str]


def countries() -> list[Country]:
    import holidays
    from holidays.registry import COUNTRIES

    regions = holidays.list_supported_countries(include_aliases=False)
    named = ((re.sub(r"(?<=[a-z])(?=[A-Z])", " ", names[0]), names[1]) for names in COUNTRIES.values())
    return sorted(Country(name, code, regions.get(code, [])) for name, code in named)


def holidays_of(country: str, region: str, years: Iterable[int]) -> dict[date, str]:
    import holidays

    return dict(sorted(holidays.country_holidays(country, subdiv=region or None, years=years).items()))


def with_days_off(plan: Plan, calendar: str, days: Mapping[date, str]) -> Plan:
    """A date for which the calendar already has a row stays as it is."""
    known = {shift.days for shift in plan.calendars if shift.calendar == calendar}
    new = [Shift(calendar, day, custom=((NAME_COLUMN, name),)) for day, name in days.items() if day not in known]
    if not new:
        return plan
    return with_custom_columns_listed(with_records(plan, calendars=(*plan.calendars, *new)), CALENDARS)
