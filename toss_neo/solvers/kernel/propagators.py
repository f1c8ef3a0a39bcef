"""Rules that shrink a node's pool or state its demands. Each says whether a group may be left."""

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
    ones,
    shared,
    subtract,
    unite,
    unpack,
)
from toss_neo.solvers.kernel.model import (
    ACCURACY,
    COMMON,
    CORE,
    DEGREE,
    DEMAND,
    DEMANDS,
    DISTANCE,
    LIMIT,
    WORK,
    Model,
    State,
)

# A rule that reads a row for each vertex of the pool is left out past this many words.
MOST_WORDS = 20_000


def with_the_best(model: Model, state: State, depth: int, row: Words) -> int:
    """The value of the members with the best of a set, or -1 if it has too few.

    Those best are left in the first of the state's lists.
    """
    need, best = model.size - depth, state.lists[0]
    if unpack(row, need, best) < need:
        return -1
    value = state.values[depth]
    for vertex in best[:need]:
        value += model.alpha[vertex]
    return int(value)


def by_accuracy(model: Model, state: State, depth: int, target: int) -> bool:
    """No group is worth more than the members with the best of the pool."""
    pool, need, best = state.pools[depth], model.size - depth, state.lists[0]
    bound = with_the_best(model, state, depth, pool)
    state.bounds[depth] = min(state.bounds[depth], bound)
    if bound < target:
        state.fired[ACCURACY] += 1
        return False
    # Any other vertex would replace the last of these, so its alpha must keep the sum up.
    drop_below(model, pool, target - bound + model.alpha[best[need - 1]])
    return True


def drop_below(model: Model, row: Words, least: int) -> None:
    """Remove from a set each vertex whose alpha is below `least`."""
    low, high = 0, len(model.alpha)
    if model.alpha[high - 1] >= least:
        return
    while low < high:
        middle = (low + high) // 2
        if model.alpha[middle] >= least:
            low = middle + 1
        else:
            high = middle
    row[low >> 6] &= BIT[low & 63] - BIT[0]
    for place in range((low >> 6) + 1, len(row)):
        row[place] = 0


def demand(model: Model, state: State, depth: int, among: Words, least: int, slot: int) -> bool:
    """Ask for `least` more members from a set."""
    if least <= 0:
        return True
    pool, need, place = state.pools[depth], model.size - depth, state.counters[DEMANDS]
    state.counters[WORK] += 2 * len(pool)
    if least > need or shared(among, pool) < least:
        state.fired[DEMAND] += 1
        return False
    if least == need:  # No place is left for anyone else.
        intersect(pool, among)
    else:
        assign(state.among[place], among)
        state.wanted[place], state.slots[place] = least, slot
        state.counters[DEMANDS] += 1
    return True


def by_sets(model: Model, state: State, depth: int) -> bool:
    """A set with too few members demands more. One with a cap demands that the rest be outside."""
    need, outside = model.size - depth, state.rows[0]
    for number in range(len(model.sets)):
        row, slot = model.sets[number], 2 * (model.size + 1 + number)
        held = shared(row, state.chosen)
        if not demand(model, state, depth, row, model.least[number] - held, slot):
            return False
        elsewhere = need - (model.most[number] - held)
        if elsewhere > 0:
            assign(outside, state.pools[depth])
            subtract(outside, row)
            if not demand(model, state, depth, outside, elsewhere, slot + 1):
                return False
    return True


def by_degree(model: Model, state: State, depth: int) -> bool:
    """What a member lacks must come from the pool, and a newcomer must find enough neighbours."""
    pool, need, listed = state.pools[depth], model.size - depth, state.lists[0]
    for place in range(depth):
        member = state.members[place]
        lacking = model.degree - state.inside[member]
        if not demand(model, state, depth, model.adjacent[member], lacking, place):
            return False
    if model.degree >= need:  # A newcomer has at most `need - 1` neighbours among the newcomers.
        size = unpack(pool, len(listed), listed)
        state.counters[WORK] += 2 * size
        for vertex in listed[:size]:
            if state.inside[vertex] + need - 1 < model.degree:
                flip(pool, vertex)
                state.fired[DEGREE] += 1
    if need > 1 and count(pool) * len(pool) <= MOST_WORDS:
        _peel(model, state, depth)
    return True


def _peel(model: Model, state: State, depth: int) -> None:
    """Drop whoever has too few neighbours in the pool, or shares too few with a member.

    If a newcomer and a member together lack more neighbours than there are places left, then the
    difference must be neighbours of both.
    """
    pool, places, listed = state.pools[depth], model.size - depth - 1, state.lists[0]
    neighbours, neediest = state.rows[0], 0
    for member in state.members[:depth]:
        neediest = max(neediest, model.degree - state.inside[member])
    size = unpack(pool, len(listed), listed)
    for place in range(size - 1, -1, -1):
        vertex = listed[place]
        lacking = model.degree - state.inside[vertex]
        if lacking <= 0:
            continue
        state.counters[WORK] += 4 + len(pool)
        if shared(model.adjacent[vertex], pool) < lacking:
            flip(pool, vertex)
            state.fired[CORE] += 1
        elif lacking + neediest > places:
            assign(neighbours, pool)
            intersect(neighbours, model.adjacent[vertex])
            for member in state.members[:depth]:
                row = model.adjacent[member]
                both = lacking + model.degree - state.inside[member] - has(row, vertex) - places
                state.counters[WORK] += 2 + len(pool) * (both > 0)
                if both > 0 and shared(row, neighbours) < both:
                    flip(pool, vertex)
                    state.fired[COMMON] += 1
                    break


def by_connection(model: Model, state: State, depth: int) -> bool:
    """Each part of the members must grow, to meet the others or to take in those to come."""
    left, border, ring = state.rows[0], state.rows[1], state.rows[2]
    assign(left, state.chosen)
    slot = model.size + 1
    while first(left) >= 0:
        seed = first(left)
        clear(border)
        while seed >= 0:
            flip(left, seed)
            unite(border, model.adjacent[seed])
            assign(ring, border)
            intersect(ring, left)
            seed = first(ring)
            state.counters[WORK] += 3 * len(left)
        if not demand(model, state, depth, border, 1, slot):
            return False
        slot += 1
    return True


def by_distance(model: Model, state: State, depth: int) -> None:
    """A newcomer is joined to the members through newcomers, so within `need` steps."""
    pool, listed = state.pools[depth], state.lists[0]
    reached, ring, ahead = state.rows[0], state.rows[1], state.rows[2]
    assign(ring, state.chosen)
    clear(reached)
    words = 0
    for _ in range(model.size - depth):
        size = unpack(ring, len(listed), listed)
        words += size * len(pool)
        if words > MOST_WORDS // 4:
            return
        state.counters[WORK] += (size + 4) * len(pool)
        clear(ahead)
        for vertex in listed[:size]:
            unite(ahead, model.adjacent[vertex])
        for place in range(len(pool)):
            ring[place] = ahead[place] & pool[place] & ~reached[place]
        unite(reached, ring)
    for place in range(len(pool)):
        state.fired[DISTANCE] += ones(pool[place] & ~reached[place])
    assign(pool, reached)


def room_left(model: Model, state: State, depth: int, limit: int) -> int:
    """What the members to come may add to a limit's sum."""
    room = model.room[limit]
    for member in state.members[:depth]:
        room -= model.amounts[limit, member]
    return int(room)


def by_limit(model: Model, state: State, depth: int, limit: int) -> bool:
    """Whoever joins comes with `need - 1` others, who take at least the smallest amounts."""
    pool, need = state.pools[depth], model.size - depth
    listed, least = state.lists[0], state.lists[1]
    amounts, room = model.amounts[limit], room_left(model, state, depth, limit)
    size = unpack(pool, len(listed), listed)
    if size < need:
        return False
    state.counters[WORK] += 8 * size
    for seen in range(size):  # An insertion sort that keeps the `need` smallest.
        amount, place = amounts[listed[seen]], min(seen, need)
        while place and least[place - 1] > amount:
            least[place] = least[place - 1]
            place -= 1
        least[place] = amount
    for place in range(need - 1):
        room -= least[place]
    for vertex in listed[:size]:
        if amounts[vertex] > room:
            flip(pool, vertex)
            state.fired[LIMIT] += 1
    return bool(least[need - 1] <= room)
