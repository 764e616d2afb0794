"""The planner's wall chart: one column for each week, and a mark in each week in which a job is due."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise, zip_longest
from typing import NamedTuple

from wrenchplan.files.grids.grid import Grid
from wrenchplan.files.table_reader import Known
from wrenchplan.model.records import Cell
from wrenchplan.model.routines import monday_of
from wrenchplan.model.size_limits import YEARS
from wrenchplan.schema.cells import EXCEL_DAY_ZERO, as_text, folded, is_blank
from wrenchplan.schema.listing import ROWS_SEARCHED_FOR_HEADINGS
from wrenchplan.schema.spelling.dates import DAY_FIRST, MONTH_FIRST, written_date

FEWEST_WEEKS, FEWEST_BARE_NUMBERS, DAYS_OF_A_MONTH = 4, 13, range(28, 32)
WEEK = timedelta(weeks=1)
_YEAR = r"(?<![0-9])20[0-9]{2}(?![0-9])"
_NUMBERED = re.compile(
    r"(?:(?P<before>20\d\d)[-/. ]*)?(?P<word>w|wk|ww|week|cw|kw|woche|s|sem|semana|semaine|sett|t|tydz|tydzie[nń])?"
    r"[-.# ]*(?P<week>\d\d?)(?:[.,]0)?(?:[-/., ]+(?P<after>20\d\d))?",
    re.ASCII,
)
# The year of a printing or a revision is not the chart's.
_WHEN_WRITTEN = re.compile(
    r"20\d\d[-./]\d\d?[-./]\d|\d[-./]\d\d?[-./]20\d\d|\b(?:export|print|generat|creat|updat|issued|rev\b|revis)|©"
)
_BEFORE_DATE = re.compile(r"^(?:w/?[cbe]|week (?:of|commencing|beginning|starting|ending))\.? ?")


class Weeks(NamedTuple):
    columns: range
    are_dates: bool


def _number(heading: str) -> int:
    found = _NUMBERED.fullmatch(heading)
    return int(found["week"]) if found and 1 <= int(found["week"]) <= 53 else 0


def _day(heading: str, order: str, year: int) -> date | None:
    """The year is for a heading that has none."""
    if re.fullmatch("[3-6][0-9]{4}", heading := _BEFORE_DATE.sub("", heading)):
        return EXCEL_DAY_ZERO.date() + timedelta(days=int(heading))
    digits = re.fullmatch(r"([0-9]{1,2}([-./])[0-9]{1,2})\.?", heading)
    found = written_date(heading) or written_date(f"{digits[1]}{digits[2]}{year}" if digits else f"{heading} {year}")
    try:
        return found.moment(order).date() if found and order in found.days and found.days[order][0] in YEARS else None
    except ValueError:
        return None


def _weekly_days(headings: Sequence[str], year: int) -> list[date]:
    """As far as they follow each other by seven days, which also settles whether the day or the month comes first."""
    runs = [list[date]()]
    for order in (DAY_FIRST, MONTH_FIRST):
        runs.append(run := [first] if (first := _day(headings[0], order, year)) else [])
        for heading in headings[1:] if run else ():
            if _day(heading, order, (day := run[-1] + WEEK).year) != day:
                break
            run.append(day)
    return max(runs, key=len)


def weeks_among(cells: Sequence[Cell]) -> Weeks | None:
    """Bare numbers from 1 to 12 may be months, and those from 1 to 31 days."""
    headings = [folded(as_text(cell)[:40]) for cell in cells]
    numbers, end = list(map(_number, headings)), 0
    for first in range(len(headings) - FEWEST_WEEKS + 1):
        if first < end or not all(re.search("[0-9]", one) for one in headings[first : first + FEWEST_WEEKS]):
            continue
        # One common year and one leap year, for headings that have none
        if (count := max(len(_weekly_days(headings[first:], year)) for year in (2026, 2027, 2028))) >= FEWEST_WEEKS:
            return Weeks(range(first, first + count), True)
        end = first + 1
        while end < len(numbers) and numbers[end - 1] and _follows(numbers[end - 1], numbers[end]):
            end += 1
        if headings[first].replace(".", "").replace(",", "").isdecimal():
            is_enough = end - first >= FEWEST_BARE_NUMBERS and (
                numbers[first] > 1 or end - first not in DAYS_OF_A_MONTH
            )
        else:
            is_enough = end - first >= FEWEST_WEEKS
        if is_enough:
            return Weeks(range(first, end), False)
    return None


def _follows(week: int, other: int) -> bool:
    return other == week + 1 or (week >= 52 and other == 1)


def with_one_heading_row(grid: Grid, known: Known) -> tuple[Grid, int | None]:
    """A chart's headings often take several rows: months, week numbers, dates. Any other grid stays as it is."""
    top = grid[:ROWS_SEARCHED_FOR_HEADINGS]
    counts = [sum(bool(known(as_text(cell))) for cell in line if cell is not None) for line in top]
    named = counts.index(max(counts)) if any(counts) else None
    near = range(len(top)) if named is None else range(max(0, named - 3), min(len(top), named + 3))
    found = {n: weeks for n in near if (weeks := weeks_among(top[n]))}
    if not found:
        return grid, None
    row = max(found, key=lambda n: (len(found[n].columns), found[n].are_dates))
    named, columns = row if named is None else named, found[row].columns
    if row > named and sum(not is_blank(cell) for cell in top[row][: columns.start]) > 1:
        return grid, None  # it is a row of data
    last, both = max(named, *found), enumerate(zip_longest(top[row], top[named]))
    headings = [own if n in columns or is_blank(other) else other for n, (own, other) in both]
    titles = [[] if n == named or n in found else line for n, line in enumerate(grid[:last])]
    return [*titles, headings, *grid[last + 1 :]], last


def mondays_of(headings: Sequence[str], titles: Sequence[str], start: date) -> tuple[list[date], bool]:
    """And whether the year is stated. If not, it is the first in which the chart reaches the start."""
    texts = list(map(folded, headings))
    titles = [title for title in titles if not _WHEN_WRITTEN.search(folded(title))]
    stated = next((int(year[0]) for text in (texts[0], *titles) if (year := re.search(_YEAR, text))), None)
    if stated and (days := _weekly_days(texts, stated - 1)) and days[0] >= date(stated - 1, 12, 25):
        stated -= 1  # the year's first week begins in December
    years = [stated] if stated else [start.year - 1, start.year, start.year + 1]
    dated = [days for year in years if len(days := _weekly_days(texts, year)) == len(texts)]
    charts = [list(map(monday_of, days)) for days in dated] or [_numbered(texts, year) for year in years]
    is_stated = bool(stated) or (len(dated) > 1 and dated[0] == dated[-1])
    return next((one for one in charts if one and one[-1] >= monday_of(start)), charts[-1]), is_stated


def _numbered(headings: Sequence[str], year: int) -> list[date]:
    """By ISO 8601. Nothing, unless each is a week's number."""
    numbers = list(map(_number, headings))
    if not all(numbers):
        return []
    years = [year - (numbers[0] >= 52 and len(numbers) > 52 and not re.search(_YEAR, headings[0]))]
    for before, number in pairwise(numbers):
        years.append(years[-1] + (number < before))
    return [date.fromisocalendar(year, 1, 1) + WEEK * (number - 1) for year, number in zip(years, numbers, strict=True)]
