"""An example to copy: the roomiest box, with a whole number of shelves, from 12 m² of board.

Helpers that it imports and files that it opens from Python are tracked, so an edit to one computes its runs
again. List any other file that it depends on under `data_files` in the study file.
"""

import metarepro as mr


def volume(x):
    width, depth, height, shelves = x
    return width * depth * (height - 0.02 * shelves)


def board(x):
    """Feasible where this is at most 0."""
    width, depth, height, shelves = x
    return (2 + shelves) * width * depth + (width + 2 * depth) * height - 12


def gap(x):
    """No compartment is over half a metre high."""
    return x[2] / (x[3] + 1) - 0.5


problem = mr.Problem(
    volume,
    bounds=[(0.2, 3), (0.2, 1), (0.5, 3), (0, 10)],
    constraints=[board, gap],
    integrality=[False, False, False, True],
    maximize=True,
    variables=["width", "depth", "height", "shelves"],
)
