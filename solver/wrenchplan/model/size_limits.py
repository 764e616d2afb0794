"""How large a job may be. Each limit is far above real use, and is stated in docs/reference/limits.md."""

# A plan that passes one of these still opens, so that it can be mended. The checks, or the study, refuse it.
MOST_OPERATIONS = 250_000
MOST_YEARS = 5  # from Start; the messages spell it out
MOST_TAG_LEVELS = 100
MOST_MEMBERS = 1_000  # of one rule: the time to place them grows with the cube
MOST_PAUSES = 2_000_000  # in a schedule, each once for every resource and person that it lets go
MOST_PEOPLE = 50_000
MOST_OWN_SHIFTS = 5_000_000  # of weekly windows and of people with absences, each of which has its own list
MOST_CALLS = 500_000  # of the routines, in a year
MOST_CALLS_TO_LIST = 1_000_000  # from each routine's Next due to the end of the period
MOST_TOLERANCE_DAYS = 3_660
MOST_STEPS = 1_000  # of one job plan
MOST_PACK_REPORTS = 100
MOST_SLOT_CELLS = 150_000_000  # of four bytes, in the scheduler's tables by slot
MOST_MATRIX_NAMES = 2_000  # down its side, and as many across its top
MOST_PERIODS = 104  # of the medium term
MOST_RUNS = 100_000  # of the risk study
MOST_LEVELLING_PERIODS = 2_000
MOST_STUDY_ROWS = 250_000
MOST_MEANS = 500  # and as many kinds of work: each kind takes a linear program with a variable for each pair
MOST_ORDER_BOOK_ROWS = 10_000
MOST_PORTFOLIO_CELLS = 25_000_000  # of eight bytes: the jobs' possible starts, times resources, times periods

# A cell that passes one of these is kept, and reported.
YEARS = range(1950, 2200)
LARGEST_NUMBER = 999_999
LARGEST_AMOUNT = 999_999_999  # in a study

# A file that passes one of these is not opened.
MOST_MEGABYTES = 1_000  # as it is, and once unpacked
MOST_ROWS = 2_000_000  # above Excel's, as a cell of a text file may take several lines
MOST_COLUMNS = 16_384  # Excel's
MOST_CELLS = 25_000_000  # from A1 to the last row and column that hold a value, in all sheets together
DEEPEST_XML = 60
DEEPEST_OUTLINE = 100
MOST_EXCEPTION_DAYS = 2_000_000  # of all a project's calendars together: a short file can name a great many
MOST_CELL_MEGABYTES = 10  # of one value in a database
MOST_TABLES = 20_000  # of a database, among which the work is looked for

# A picture that passes one of these is not written.
MOST_CELLS_IN_A_PICTURE = 20_000
MOST_PNG_DOTS, LONGEST_PNG_SIDE = 60_000_000, 30_000

MOST_BYTES, MOST_CELL_BYTES = MOST_MEGABYTES * 1_000_000, MOST_CELL_MEGABYTES * 1_000_000


def past_limit(count: float, what: str, most: int) -> str:
    """Such as "1,001 members, and the limit is 1,000"."""
    return f"{round(count):,} {what}, and the limit is {most:,}"
