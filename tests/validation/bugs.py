"""Mistakes that real programs make throughout a listing. Each function plants one."""

from .listings import block_size


def n_of(items):
    return len(items[0]) // 2 - 1


def with_bit(item, position, bit):
    return item[:position] + bit + item[position + 1 :]


def some_position(chance, items):
    """The swapped element as often as all others together."""
    return chance.choice([0, chance.randrange(1, len(items[0]))])


def stuck_column(chance, items):
    position, bit = some_position(chance, items), chance.choice("01")
    return [with_bit(item, position, bit) for item in items]


def inverted_column(chance, items):
    position = some_position(chance, items)
    return [with_bit(item, position, "10"[int(item[position])]) for item in items]


def another_pivot(chance, items):
    """The swapped element stands anywhere but at either end, where it may."""
    places = chance.randrange(2, len(items[0]))
    return [item[places:] + item[:places] for item in items]


def traded_element(chance, items):
    """One item passes an element on to the next, so that the number of all stays the same."""
    at = chance.randrange(len(items) - 1)
    giver, taker = items[at : at + 2]
    position = next(it for it in range(len(giver)) if (giver[it], taker[it]) == ("1", "0"))
    traded = [with_bit(giver, position, "0"), with_bit(taker, position, "1")]
    return items[:at] + traded + items[at + 2 :]


def one_too_few(chance, items):
    return ["0".join(item.rsplit("1", 1)) for item in items]


def twice_round(chance, items):
    return items * 2


def last_missing(chance, items):
    return items[:-1]


def without_block(chance, items, n):
    first = chance.randrange(2 * n + 1) * block_size(n)
    return items[:first] + items[first + block_size(n) :]


def off_by_one(chance, flips, n):
    return [flip + 1 for flip in flips]


def shifted_blocks(flips, n, shift):
    block = flips[: block_size(n)]
    return [flip + index * shift for index in range(2 * n + 1) for flip in block]


OF_COMBINATIONS = {
    "stuck column": stuck_column,
    "inverted column": inverted_column,
    "another pivot": another_pivot,
    "traded element": traded_element,
    "one too few": one_too_few,
    "twice round": twice_round,
    "last missing": last_missing,
    "block missing": lambda chance, items: without_block(chance, items, n_of(items)),
}

OF_FLIPS = {
    "off by one": off_by_one,
    "no modulo": lambda chance, flips, n: shifted_blocks(flips, n, chance.choice([1, 2])),
    "no shift": lambda chance, flips, n: shifted_blocks(flips, n, 0),
    "twice round": lambda chance, flips, n: flips * 2,
    "block missing": without_block,
}
