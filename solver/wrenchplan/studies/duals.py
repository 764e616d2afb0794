"""What each pair of an assignment problem costs beyond the best assignment."""

import numpy as np
from numpy.typing import NDArray

from wrenchplan.model.pacing import give_way
from wrenchplan.schema.matrix import Values


def reduced_costs(costs: Values, column_of: NDArray[np.intp], dust: float = 0.0) -> Values:
    """None is below 0, and any assignment costs the best one's total plus those of its pairs.

    `costs` is square, and infinite where there is no pair. The prices are shortest paths, by Bellman and Ford.
    """
    count = len(costs)
    beyond = costs - costs[np.arange(count), column_of][:, None]
    row_of, price, changed = np.argsort(column_of), np.zeros(count), np.arange(count)
    for _ in range(count):
        give_way()
        offered = (beyond[row_of[changed]] + price[changed, None]).min(axis=0)
        changed = np.flatnonzero(offered < price - dust)
        if not len(changed):
            break
        price[changed] = offered[changed]
    return beyond + price[column_of, None] - price
