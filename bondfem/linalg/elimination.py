"""The order of minimum degree, and the pattern of the factor in that order."""

import numpy as np

from bondfem.arrays import Integers
from bondfem.kernels import inlined, kernel

_NONE = -1


@inlined
def _enqueue(i: int, degree: int, head: Integers, links: Integers) -> None:
    """Put an equation at the head of the doubly linked list of its degree."""
    links[i, 0], links[i, 1] = _NONE, head[degree]
    if head[degree] != _NONE:
        links[head[degree], 0] = i
    head[degree] = i


@inlined
def _dequeue(i: int, degree: int, head: Integers, links: Integers) -> None:
    before, after = links[i, 0], links[i, 1]
    if before == _NONE:
        head[degree] = after
    else:
        links[before, 1] = after
    if after != _NONE:
        links[after, 0] = before


@kernel(allocates=False)
def _eliminate(starts: Integers, degrees: Integers, pool: Integers, order: Integers, work: Integers) -> bool:
    """The neighbours of equation i are the `degrees[i]` entries of the `pool` from `starts[i]` on.

    It keeps those that it has when its turn comes. Returns False if the pool has too little room for the fill.
    """
    size = len(order)
    head, room, seen, links, used = work[0], work[1], work[2], work[3:].T, starts[size]
    for i in range(size - 1, -1, -1):
        room[i] = degrees[i]
        _enqueue(i, degrees[i], head, links)
    least = visit = 0
    for turn in range(size):
        while head[least] == _NONE:
            least += 1
        i = order[turn] = head[least]
        _dequeue(i, least, head, links)
        around = pool[starts[i] : starts[i] + degrees[i]]
        for other in around:
            _dequeue(other, degrees[other], head, links)
            visit += 1
            start, count = starts[other], 0
            if degrees[other] + len(around) - 2 > room[other]:
                room[other] = 2 * (degrees[other] + len(around))
                starts[other], used = used, used + room[other]
                if used > len(pool):
                    return False
            for neighbour in pool[start : start + degrees[other]]:
                if neighbour != i:
                    pool[starts[other] + count], seen[neighbour], count = neighbour, visit, count + 1
            for neighbour in around:
                if neighbour != other and seen[neighbour] != visit:
                    pool[starts[other] + count], count = neighbour, count + 1
            degrees[other], least = count, min(least, count)
            _enqueue(other, count, head, links)
    return True


def minimum_degree(size: int, rows: Integers, columns: Integers) -> tuple[Integers, Integers, Integers]:
    """For a symmetric pattern with these entries above its diagonal: the equations in their order of elimination.

    With it come the number of entries that each has below the diagonal of the factor, and the equations of all those.
    """
    own, other = np.append(rows, columns), np.append(columns, rows)
    neighbours, order, spare = other[np.argsort(own, kind="stable")], np.empty(size, dtype=np.int64), 4
    while True:
        degrees = np.bincount(own, minlength=size)
        starts, pool = np.append(0, np.cumsum(degrees)), np.empty(spare * len(own), dtype=np.int64)
        pool[: len(own)] = neighbours
        if _eliminate(starts, degrees, pool, order, np.full((5, size), _NONE)):
            break
        spare *= 4
    counts = degrees[order]
    return order, counts, pool[np.repeat(starts[order] - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())]
