"""wrenchplan fill"""

from argparse import Namespace

from wrenchplan.cli.output import DONE, ProgressLine, give, problem_lists, tell
from wrenchplan.cli.reading import mapping_of, read_plan, replace_only
from wrenchplan.editing.list_filling import fill_list, filled_before
from wrenchplan.files.importing import Incoming, Lists
from wrenchplan.files.safe_write import refuse_same_file


def _is_filled_in(found: Incoming | Lists) -> bool:
    return isinstance(found, Lists) and any(map(filled_before, found.sheets))


def run(options: Namespace) -> int:
    refuse_same_file(options.output, options.file, "the plan")
    plan, mapping = read_plan(options), mapping_of(options)
    replace_only(options.output, "an earlier filled-in copy", _is_filled_in, mapping)
    with ProgressLine() as line:
        result = fill_list(
            plan, options.list, options.output, mapping=mapping, watch=lambda share: line.show(f"Filling {share:.0%}")
        )
    tell(result.warnings)
    counts = {"rows": result.rows, "filled": result.filled, "columns": result.columns, "left_out": result.unlisted}
    data = {"output": str(options.output), **counts, **problem_lists(result.warnings)}
    give(options, data, f"{result.summary}: written to {options.output}")
    return DONE
