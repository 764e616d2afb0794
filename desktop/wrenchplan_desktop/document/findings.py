"""A plan's problems, indexed for the views."""

from collections import defaultdict

from wrenchplan.checks.plan_check import all_problems
from wrenchplan.model.backlog import Backlog
from wrenchplan.model.problems import Problem, Severity
from wrenchplan.schema.tables import RECORD_TABLES, SETTINGS


class Findings:
    def __init__(self, backlog: Backlog) -> None:
        self.plan, self.problems = backlog.plan, all_problems(backlog)
        self.flagged: dict[str, list[Problem]] = defaultdict(list)  # errors and violations, by operation
        # By the record's identity, which outlasts edits to other rows until the next check is done.
        self.at_cell: dict[tuple[int, str], Problem] = {}
        records = {table.sheet: getattr(self.plan, table.field) for table in RECORD_TABLES}
        for problem in self.problems:
            place = problem.place
            for key in problem.operations if problem.severity is not Severity.WARNING else ():
                self.flagged[key].append(problem)
            if place.sheet == SETTINGS.sheet:
                self.at_cell.setdefault((id(self.plan.settings), place.column), problem)
            elif place.sheet in records and place.index is not None:
                self.at_cell.setdefault((id(records[place.sheet][place.index]), place.column), problem)
