"""What the kernel works on: a problem as bit matrices, and the state of its search."""

from typing import NamedTuple

import numpy as np

from toss_neo.clock import Clock
from toss_neo.solvers.arrays import Flags, Floats, Ints
from toss_neo.solvers.kernel.bit_rows import BIT, Words

RULES = (
    *("accuracy", "demand", "degree", "core", "common_neighbours", "distance", "limit"),
    *("partition", "colouring", "prices"),
)
ACCURACY, DEMAND, DEGREE, CORE, COMMON, DISTANCE, LIMIT, PARTITION, COLOURING, PRICES = range(10)
# The places of `State.counters`.
DEPTH, WORK, NODES, DEMANDS = range(4)


class Model(NamedTuple):
    """Choose `size` vertices with the largest sum of alpha. It may leave some rules out.

    A matrix that no rule needs has no rows.

    Attributes:
        alpha: In descending order.
        compatible: For each vertex, the others that may be in a group with it.
        adjacent: For each vertex, its neighbours.
        sets: The group holds from `least` to `most` of each of these.
        amounts: For each limit, each vertex's amount. The group's sum is at most its `room`.
        scales: For each limit, the size of its largest amount.
    """

    size: int
    degree: int
    connected: bool
    alpha: Ints
    compatible: Words
    adjacent: Words
    sets: Words
    least: Ints
    most: Ints
    amounts: Ints
    room: Ints
    scales: Floats


class State(NamedTuple):
    """A depth-first search that can be paused. At depth d there are d members.

    Attributes:
        base: The depth of its root. The members before it are fixed.
        pools: At each depth, who has not yet been tried or ruled out as the next member.
        bounds: At each depth, no group that is still open there is worth more.
        inside: How many members each vertex is adjacent to.
        among: The node's demands: at least `wanted` of the members to come are in each set.
        slots: Where each demand's price is kept in `prices`, from one node to the next.
        fired: How often each of `RULES` has pruned.
    """

    base: int
    counters: Ints
    members: Ints
    chosen: Words
    pools: Words
    values: Ints
    bounds: Ints
    inside: Ints
    among: Words
    wanted: Ints
    slots: Ints
    prices: Floats
    fired: Ints
    # Room to work in, since the compiled code allocates nothing.
    rows: Words
    lists: Ints
    numbers: Floats


def start(model: Model, members: Ints, pool: Flags, bound: int) -> State:
    """The search for the groups that hold `members`, and the rest from `pool`."""
    count, depth, depths = len(model.alpha), len(members), model.size + 1
    width = -(-count // 64)
    demands = 2 * (depths + len(model.sets))
    longest = max(count, depths, demands + len(model.room)) + 1
    state = State(
        base=depth,
        counters=np.array([depth, 0, 0, 0]),
        members=np.zeros(depths, np.int64),
        chosen=pack(np.isin(np.arange(count), members)),
        pools=np.zeros((depths, width), np.uint64),
        values=np.full(depths, model.alpha[members].sum()),
        bounds=np.full(depths, bound),
        inside=np.zeros(count, np.int64),
        among=np.zeros((demands, width), np.uint64),
        wanted=np.zeros(demands, np.int64),
        slots=np.zeros(demands, np.int64),
        prices=np.zeros(demands + len(model.room)),
        fired=np.zeros(len(RULES), np.int64),
        rows=np.zeros((4, width), np.uint64),
        lists=np.zeros((3, longest), np.int64),
        numbers=np.zeros((2, longest)),
    )
    state.members[:depth], state.pools[depth] = members, pack(pool)
    if len(model.adjacent):
        state.inside[:] = flags(model.adjacent[members], count).sum(axis=0)
    return state


def pack(matrix: Flags) -> Words:
    """Each row of flags as words."""
    packed = np.zeros((*matrix.shape[:-1], -(-matrix.shape[-1] // 64) * 8), np.uint8)
    packed[..., : -(-matrix.shape[-1] // 8)] = np.packbits(matrix, axis=-1, bitorder="little")
    return packed.view("<u8")


def flags(words: Words, count: int) -> Flags:
    """Each row of words as `count` flags."""
    return np.unpackbits(words.view(np.uint8), axis=-1, count=count, bitorder="little").view(bool)


def matrix_of(shape: tuple[int, int], rows: Ints, columns: Ints) -> Words:
    """A bit matrix with these bits set."""
    matrix = np.zeros((shape[0], -(-shape[1] // 64)), np.uint64)
    np.bitwise_or.at(matrix, (rows, columns >> 6), BIT[columns & 63])
    return matrix


def induced(model: Model, vertices: Ints, clock: Clock) -> Model:
    """The model on only these vertices, in this order, in which alpha must still descend."""
    renumbered = np.full(len(model.alpha), -1)
    renumbered[vertices] = np.arange(len(vertices))
    kept = pack(renumbered >= 0)

    def block(matrix: Words) -> Words:
        clock.check()
        matrix = matrix & kept
        rows, places = matrix.nonzero()
        if 4 * len(rows) > matrix.size:
            return pack(flags(matrix, len(renumbered))[:, vertices])
        words, bits = flags(matrix[rows, places, None], 64).nonzero()  # Few, so they are listed.
        shape = len(matrix), len(vertices)
        return matrix_of(shape, rows[words], renumbered[64 * places[words] + bits])

    def columns(matrix: Words) -> Words:
        return np.concatenate(list(map(block, np.array_split(matrix, 1 + len(matrix) // 256))))

    def square(matrix: Words) -> Words:
        return columns(matrix[vertices] if len(matrix) else matrix)

    return model._replace(
        alpha=model.alpha[vertices],
        compatible=square(model.compatible),
        adjacent=square(model.adjacent),
        sets=columns(model.sets),
        amounts=np.ascontiguousarray(model.amounts[:, vertices]),
    )
