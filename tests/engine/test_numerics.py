"""The solvers, against NumPy's dense one."""

import numpy as np
import pytest
from scipy import sparse

from calcsheets.engine.numerics import factors


def banded(size, width, rng):
    near = np.abs(np.subtract.outer(np.arange(size), np.arange(size))) <= width
    half = rng.normal(size=(size, size)) * near
    return half + half.T + 6 * width * np.eye(size)


@pytest.mark.parametrize(("size", "width"), [(31, 30), (60, 30), (61, 30), (89, 30), (200, 24), (200, 5)])
@pytest.mark.parametrize("cases", [1, 7])
def test_a_band_is_solved_whatever_is_left_of_its_last_block(size, width, cases):
    rng = np.random.default_rng(size)
    matrix, loads = banded(size, width, rng), rng.normal(size=(size, cases))
    given = loads.copy()
    found = factors.definite_solver(sparse.csr_array(matrix))(given)
    assert found == pytest.approx(np.linalg.solve(matrix, loads), abs=1e-13)
    assert (given == loads).all()


def test_a_band_that_is_not_definite_is_refused():
    with pytest.raises(np.linalg.LinAlgError):
        factors.definite_solver(sparse.csr_array([[1.0, 2.0], [2.0, 1.0]]))


def test_condensing_a_grid_with_one_to_three_unknowns_at_a_node_and_a_brace():
    rng, side = np.random.default_rng(0), 7
    places = np.indices((side, side)).reshape(2, -1).T
    linked = np.abs(places[:, None] - places).sum(axis=2) <= 1
    linked[0, side + 1] = linked[side + 1, 0] = True
    nodes = np.repeat(np.arange(side * side), rng.integers(1, 4, side * side))
    half = rng.normal(size=(len(nodes),) * 2) * linked[nodes][:, nodes]
    matrix, loads = half + half.T + 20 * np.eye(len(nodes)), rng.normal(size=(len(nodes), 2))
    solver = factors._condensed(sparse.csr_array(matrix), nodes, np.arange(len(nodes)))
    assert solver(loads) == pytest.approx(np.linalg.solve(matrix, loads), abs=1e-13)
