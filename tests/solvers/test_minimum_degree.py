"""Against dense linear algebra."""

import numpy as np
import pytest

from bondfem.linalg.elimination import minimum_degree
from bondfem.linalg.minimum_degree import MinimumDegree


@pytest.mark.parametrize(("seed", "density"), [(0, 0.0), (1, 0.02), (2, 0.05), (3, 0.05), (4, 0.3)])
def test_it_solves_and_counts_unstable_modes_also_after_a_few_entries_have_changed(seed, density):
    random, size = np.random.default_rng(seed), 60
    rows, columns = np.nonzero(np.triu(random.random((size, size)) < density, 1))
    first = np.arange(size)
    np.minimum.at(first, columns, rows)
    layout, dense = MinimumDegree(first, rows, columns), np.diag(random.choice([-6.0, 5.0, 7.0], size))
    dense[rows, columns] = dense[columns, rows] = random.uniform(-1, 1, len(rows))
    matrix, inverse, (i, j) = np.zeros((1, layout.entries)), np.ones(size), np.nonzero(np.triu(dense))
    touched = np.ones(size, dtype=bool)
    for changed in (0, 17, 59):
        dense[changed, changed] *= -1.3
        matrix[0, layout.offset[j] + i], touched[changed] = dense[i, j], True
        layout.factorise(touched, matrix, matrix, np.zeros(size), inverse)
        assert not touched.any()
        loads = random.normal(size=(2, size))
        layout.substitute(matrix, inverse, *(solutions := loads.copy()))
        assert solutions @ dense == pytest.approx(loads)
        assert (inverse < 0).sum() == (np.linalg.eigvalsh(dense) < 0).sum()


def test_a_tree_is_eliminated_without_fill():
    children = np.arange(1, 500)
    order, counts, _ = minimum_degree(500, np.random.default_rng(0).integers(children), children)
    assert sorted(order) == list(range(500))
    assert counts.sum() == len(children)
