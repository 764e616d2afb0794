"""Reading the Preferences and Changeovers sheets."""

from collections.abc import Sequence

import numpy as np

from wrenchplan.model.problems import Problem, refuse_errors
from wrenchplan.schema.cells import HOURS, Kind, as_text
from wrenchplan.schema.matrix import LABEL, Matrix, Values
from wrenchplan.schema.names import Names
from wrenchplan.schema.study_tables import PREFERENCE

DEPOT = "Depot"


def _square(matrix: Matrix, kind: Kind, problems: list[Problem]) -> Values | None:
    """With its columns in the order of its rows."""
    faults = list(matrix.name_problems(is_square=True))
    problems += faults
    values = matrix.values(kind.read, problems, is_square=True)
    return None if faults else values[:, np.array(matrix.column_of_row, np.intp)]


def changeovers(matrix: Matrix) -> Values:
    """Hours; infinite where one job may not follow the other."""
    problems: list[Problem] = []
    hours = _square(matrix, HOURS, problems)
    refuse_errors(problems)
    assert hours is not None
    return np.where(np.isnan(hours), np.inf, hours)


def opinions(matrices: Sequence[Matrix]) -> list[Values]:
    """Each person's scores, all in the order of the first one's jobs."""
    problems, found, jobs = list[Problem](), [], matrices[0].rows
    for matrix in matrices:
        scores = _square(matrix, PREFERENCE, problems)
        if scores is None:
            continue
        for row, other in np.argwhere(np.abs(scores + scores.T - 1) > 0.011).tolist():  # 0.33 goes with 0.67
            problems.append(_contradiction(matrix, row, other))
        own = np.where(np.isnan(scores), 1 - scores.T, scores)
        rows = _rows_for(jobs, matrix, matrices[0], problems)
        found.append(np.nan_to_num((own + 1 - own.T) / 2, nan=0.5)[np.ix_(rows, rows)])
    refuse_errors(problems)
    return found


def _contradiction(matrix: Matrix, row: int, other: int) -> Problem:
    here, mirror = (row, matrix.column_of_row[other] or 0), (other, matrix.column_of_row[row] or 0)
    message = (
        f'"{as_text(matrix.cell(*here))}" for {matrix.rows[row]} against {matrix.rows[other]} contradicts '
        f'"{as_text(matrix.cell(*mirror))}" in its mirror cell {matrix.address(*mirror)}; correct or clear one'
    )
    return matrix.problem(*here, "mirror", message)


def _rows_for(jobs: Sequence[str], matrix: Matrix, first: Matrix, problems: list[Problem]) -> list[int]:
    for table, other in ((matrix, first), (first, matrix)):
        match = Names(other.rows)
        for row, name in enumerate(table.rows):
            if name and match(name) not in match.exact:
                message = f'"{name}" is not in the sheet {other.sheet.name}; everybody must rank the same jobs'
                problems.append(table.problem(row, LABEL, "unknown-name", message))
    match = Names(matrix.rows)
    return [matrix.rows.index(match(job)) for job in jobs if match(job) in match.exact]
