from itertools import pairwise, product

import numpy as np
import pytest

from solver.history.fitting.chain import smooth


def test_smoothing_agrees_with_a_sum_over_every_path():
    densities = np.random.default_rng(0).normal(0, 2, (6, 2))
    transition = np.array([[0.9, 0.1], [0.3, 0.7]])
    chances, moves, total = np.zeros((6, 2)), np.zeros((2, 2)), 0.0
    for path in product(range(2), repeat=6):
        weight = np.exp(densities[range(6), path].sum()) * transition[path[:-1], path[1:]].prod() / 2
        chances[range(6), path] += weight
        for move in pairwise(path):
            moves[move] += weight
        total += weight
    found = smooth(densities, transition)
    assert found[0] == pytest.approx(chances / total)
    assert found[1] == pytest.approx(moves / total)
    assert found[2] == pytest.approx(np.log(total))
