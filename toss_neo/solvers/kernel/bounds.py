"""Bounds on what a node's groups are worth. Each says whether one may still reach the target."""

from toss_neo.arithmetic import margin
from toss_neo.solvers.kernel.bit_rows import (
    BIT,
    Words,
    assign,
    clear,
    count,
    first,
    flip,
    has,
    intersect,
    lowest,
    shared,
    subtract,
    unite,
    unpack,
)
from toss_neo.solvers.kernel.model import COLOURING, DEMANDS, PARTITION, PRICES, WORK, Model, State
from toss_neo.solvers.kernel.propagators import room_left, with_the_best

# Set by hand. The prices carry over from node to node, so a few steps at each are enough.
_PRICE_STEPS = 4


def by_partition(model: Model, state: State, depth: int, target: int) -> bool:
    """A demand leaves only so many places for those outside its set, so only their best count.

    Each vertex is charged to one demand at most. The one that rules out most goes first. This is
    the partition bound for k-plexes (Jiang et al., 2021).
    """
    need, listed = model.size - depth, state.lists[0]
    rest, allowed, outside = state.rows[0], state.rows[1], state.rows[2]
    assign(rest, state.pools[depth])
    clear(allowed)
    while True:
        size, tightest, most = count(rest), -1, 0
        for number in range(state.counters[DEMANDS]):
            excess = size - shared(rest, state.among[number]) - (need - state.wanted[number])
            if excess > most:
                tightest, most = number, excess
        state.counters[WORK] += (4 + state.counters[DEMANDS]) * len(rest)
        if tightest < 0:
            break
        assign(outside, rest)
        subtract(outside, state.among[tightest])
        intersect(rest, state.among[tightest])
        for vertex in listed[: unpack(outside, need - state.wanted[tightest], listed)]:
            flip(allowed, vertex)
    unite(allowed, rest)
    if with_the_best(model, state, depth, allowed) < target:
        state.fired[PARTITION] += 1
        return False
    return True


def by_colouring(model: Model, state: State, depth: int, target: int, rest: Words) -> bool:
    """A group holds at most one of each colour, where a colour's vertices all clash.

    This is the colouring bound for cliques (Tomita and Seki, 2003), on bit sets (San Segundo et
    al., 2011). The first vertex of each colour bounds its value. After `need - 1` colours, a group
    must take one of the `rest`, which is what this leaves there.
    """
    colour, width = state.rows[0], len(rest)
    assign(rest, state.pools[depth])
    value, coloured = state.values[depth], 0
    for _ in range(model.size - depth - 1):
        leader = first(rest)
        if leader < 0:
            break
        value += model.alpha[leader]
        assign(colour, rest)
        for place in range(leader >> 6, width):
            while colour[place]:
                bit = lowest(colour[place])
                rest[place] ^= BIT[bit]
                colour[place] ^= BIT[bit]
                row = model.compatible[64 * place + bit]
                for later in range(place, width):
                    colour[later] &= ~row[later]
                coloured += 1
    state.counters[WORK] += coloured * (6 + width)
    leader = first(rest)
    if leader < 0 or value + model.alpha[leader] < target:
        state.fired[COLOURING] += 1
        return False
    state.bounds[depth] = min(state.bounds[depth], value + model.alpha[leader])
    return True


def by_prices(model: Model, state: State, depth: int, target: int) -> bool:
    """The Lagrangian bound: put a price on each demand and each limit.

    A valid group meets them all, so adding its surplus on each at any price cannot lower its
    value. That makes a constant and a profit for each vertex, and the best profits bound it. The
    prices start from the last node's and take a few subgradient steps towards the target (Held,
    Wolfe and Crowder, 1974).
    """
    pool, need = state.pools[depth], model.size - depth
    listed, top, profit = state.lists[0], state.lists[2], state.numbers[0]
    size = unpack(pool, len(listed), listed)
    for _ in range(_PRICE_STEPS):
        constant, magnitude = _profits(model, state, depth, size)
        for seen in range(size):  # An insertion sort that keeps the `need` most profitable.
            vertex, place = listed[seen], min(seen, need)
            while place and profit[top[place - 1]] < profit[vertex]:
                top[place] = top[place - 1]
                place -= 1
            top[place] = vertex
        lacking, terms = target - state.values[depth], state.counters[DEMANDS] + len(model.room)
        spare = constant - lacking + margin(magnitude + abs(lacking), need + 2 * terms + 8)
        for vertex in top[:need]:
            spare += profit[vertex]
        state.counters[WORK] += 8 * size
        if spare < 0:
            state.fired[PRICES] += 1
            return False
        # Reduced-cost fixing: any other vertex would replace the last of these.
        least, kept = profit[top[need - 1]] - spare, 0
        for seen in range(size):
            if profit[listed[seen]] < least:
                flip(pool, listed[seen])
                state.fired[PRICES] += 1
            else:
                listed[kept] = listed[seen]
                kept += 1
        size = kept
        if not _step_prices(model, state, depth, spare):
            break
    return True


def _profits(model: Model, state: State, depth: int, size: int) -> tuple[float, float]:
    """Set the profit of each listed vertex. Return the constant, and a magnitude for `margin`.

    That covers the constant, the profits of a group, and two more for an exchange of members.
    """
    listed, served, profit, row = state.lists[0], state.lists[1], state.numbers[0], state.rows[0]
    profits = model.size - depth + 2
    constant, magnitude = 0.0, profits * float(model.alpha[0])
    for vertex in listed[:size]:
        profit[vertex] = model.alpha[vertex]
    for number in range(state.counters[DEMANDS]):
        price = state.prices[state.slots[number]]
        if price:
            assign(row, state.among[number])
            intersect(row, state.pools[depth])
            serving = unpack(row, size, served)
            for vertex in served[:serving]:
                profit[vertex] += price
            constant -= price * state.wanted[number]
            magnitude += price * (state.wanted[number] + profits)
            state.counters[WORK] += 4 * serving + 3 * len(row)
    for limit in range(len(model.room)):
        price = state.prices[len(state.wanted) + limit] / model.scales[limit]
        for vertex in listed[:size]:
            profit[vertex] -= price * model.amounts[limit, vertex]
        room = room_left(model, state, depth, limit)
        constant += price * room
        magnitude += price * (abs(room) + profits * model.scales[limit])
    return constant, magnitude


def _step_prices(model: Model, state: State, depth: int, spare: float) -> bool:
    """Raise the price of what the most profitable fall short of, and lower the others."""
    top, shortfall = state.lists[2][: model.size - depth], state.numbers[1]
    demands, length = state.counters[DEMANDS], 0.0
    for number in range(demands + len(model.room)):
        if number < demands:
            slot, short = state.slots[number], float(state.wanted[number])
            for vertex in top:
                short -= has(state.among[number], vertex)
        else:
            limit = number - demands
            slot, short = len(state.wanted) + limit, -float(room_left(model, state, depth, limit))
            for vertex in top:
                short += model.amounts[limit, vertex]
            short /= model.scales[limit]
        shortfall[number] = short if short > 0 or state.prices[slot] else 0
        length += shortfall[number] * shortfall[number]
    state.counters[WORK] += 3 * len(top) * demands
    if length < 1e-9:
        return False
    step = 1.5 * (spare + 0.02 * model.alpha[0] + 1) / length
    for number in range(demands + len(model.room)):
        slot = state.slots[number] if number < demands else len(state.wanted) + number - demands
        state.prices[slot] = min(max(state.prices[slot] + step * shortfall[number], 0), 1e17)
    return True
