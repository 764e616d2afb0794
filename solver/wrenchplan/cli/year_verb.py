"""wrenchplan year"""

from argparse import Namespace

from wrenchplan.analysis.year import Hours, Year
from wrenchplan.analysis.year_chart import YearChart
from wrenchplan.cli.output import DONE, give, problem_lists, table_text, tell
from wrenchplan.cli.reading import read_plan
from wrenchplan.cli.study_verb import interruptible_efforts
from wrenchplan.files.book import check_results_name
from wrenchplan.files.formats import output_format, save
from wrenchplan.files.safe_write import refuse_same_file
from wrenchplan.files.year_grid import save_year_grid
from wrenchplan.studies.year import earlier_first_dates, levelled

MOST_ROWS = 30


def run(options: Namespace) -> int:
    if options.output:
        output_format(options.output)
    if options.grid:
        check_results_name(options.grid)
        for path in filter(None, (options.file, options.output)):
            refuse_same_file(options.grid, path, "the plan")
    plan, first = read_plan(options), None
    with interruptible_efforts(options.time_limit, "Levelling") as effort:
        if options.first_dates:
            first = earlier_first_dates(plan, effort())
        found = levelled(first.plan if first else plan, effort(), options.seed)
    tell(warnings := [*plan.import_notes, *found.warnings])
    if options.output:
        save(found.plan, options.output)
    if options.grid:
        save_year_grid(YearChart(Year(found.plan)), options.grid)
    year, weeks = found.year, [] if found.week is None else found.week.tolist()

    def by_trade(hours: Hours | None) -> dict[str, float]:
        return {} if hours is None else dict(zip(year.trades, hours.round(2).tolist(), strict=True))

    data = {
        "calls": [
            [one.routine.id, str(one.due), str(year.mondays[n])] for one, n in zip(year.calls, weeks, strict=True)
        ],
        "peak": by_trade(found.after.max(axis=1)),
        "peak_before": by_trade((first.before if first else year.hours(year.due_week)).max(axis=1)),
        "bound": by_trade(found.bound),
        "overloaded": [[f"{week:%Y-%m-%d}", *rest] for week, *rest in found.tables[1].rows],
    }
    sentences = [found.headline, *(first.sentences[:1] if first else ()), *found.sentences]
    parts = [
        "\n".join(sentences),
        *(table_text(table, MOST_ROWS) for table in (*found.tables, *(first.tables[2:] if first else ()))),
    ]
    give(options, data | problem_lists(warnings), "\n\n".join(filter(None, parts)))
    return DONE
