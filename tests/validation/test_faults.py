"""The checker can fail: damage is found at its place, as a naive checker finds it."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from middlelevels.validation import validate

from . import forms
from .forms import check, lines
from .listings import (
    all_combinations,
    block_size,
    cycle,
    cycles,
    flip_between,
    flipped,
    flips_of,
    naive_block_shifts,
    naive_fault,
    naive_shift,
    place,
    size,
    walk,
)

writers = st.sampled_from(sorted(forms.ONE_A_LINE)).map(forms.ONE_A_LINE.get)


def n_of(items):
    return len(items[0]) // 2 - 1


def indices(items, least=0):
    return st.integers(least, len(items) - 1)


def assert_found(items, write, kind, index):
    """The fault is the same from a file, with its line, and from the items themselves."""
    report = check(write(items))
    assert not report and report.shift is None and not report.implied
    assert place(report) == place(validate(items)) == (kind, index)
    assert report.fault.line == (None if kind == "short" else min(index + 1, len(items)))
    return report.fault


@given(cycles())
def test_the_shift_is_that_of_a_naive_count(items):
    flips = flips_of(items)
    shift = naive_shift(flips, n_of(items))
    for listing in (items, flips, flips[:-1], forms.from_zero(flips), forms.sets(items)):
        report = validate(listing)
        assert (report.hamiltonian, report.steps, report.shift) == (True, len(items), shift)


@given(cycles(), writers, st.data())
def test_repeat(items, write, data):
    index = data.draw(indices(items, 2))
    near = [at for at in range(index - 1) if flip_between(items[at], items[index - 1])]
    earlier = data.draw(st.sampled_from([*near, index - 1]))
    items[index] = items[earlier]
    fault = assert_found(items, write, "repeat", index)
    assert (fault.earlier, fault.earlier_line) == (earlier, earlier + 1)
    assert fault.combination == items[earlier]


@given(cycles(), writers, st.data())
def test_a_lost_item(items, write, data):
    index = data.draw(indices(items[:-1], 1))
    del items[index]
    assert_found(items, write, "not-adjacent", index)


@given(cycles(), writers, st.data())
def test_weight(items, write, data):
    index = data.draw(indices(items))
    bits = list(items[index])
    position = data.draw(indices(bits))
    bits[position] = "10"[int(bits[position])]
    items[index] = "".join(bits)
    assert_found(items, write, "weight", index)


@given(cycles(2), writers, st.data())
def test_short(items, write, data):
    length = data.draw(indices(items, 3))
    assume(length != block_size(n_of(items)))
    fault = assert_found(items[:length], write, "short", length)
    assert fault.combination in items[length:]


@given(cycles(), writers, st.data())
def test_long(items, write, data):
    extra = data.draw(indices(items, 1))
    assert_found([*items, items[extra]], write, "long", len(items))
    assert_found([*items, *items[: extra + 1]], write, "long", len(items) + 1)
    flips = flips_of(items)
    assert place(validate(flips + flips[:extra])) == ("long", len(items) + 1)


@given(cycles(2), writers, st.data())
def test_not_closed(items, write, data):
    # Turning a tail round at another neighbour of the last item leaves a Hamilton path.
    pivots = [at for at in range(1, len(items) - 2) if flip_between(items[at], items[-1])]
    pivot = data.draw(st.sampled_from(pivots))
    path = items[: pivot + 1] + items[:pivot:-1]
    assume(not flip_between(path[-1], path[0]))
    assert_found(path, write, "not-closed", len(path))
    flips = flips_of(path)[:-1]
    assert place(validate(flips)) == ("not-closed", len(path))
    assert place(validate([*flips_of(items)[:-1], flips_of(items)[-2]])) == (
        "not-closed",
        len(path),
    )


@st.composite
def damaged(draw, items, values):
    items = list(items)
    for _ in range(draw(st.integers(1, 2))):
        a, b = sorted(draw(st.tuples(indices(items), indices(items))))
        match draw(st.integers(0, 5)):
            case 0:
                items[a] = draw(values)
            case 1:
                items.insert(b + 1, draw(values))
            case 2:
                del items[a]
            case 3:
                items[a], items[b] = items[b], items[a]
            case 4:
                items[a:b] = reversed(items[a:b])
            case 5:
                items += items[:a]
    return items


@given(cycles(2, 4), writers, st.data())
def test_any_damage_to_combinations(items, write, data):
    n = n_of(items)
    items = data.draw(damaged(items, st.text("01", min_size=2 * n + 2, max_size=2 * n + 2)))
    assume(all("1" in item for item in items))
    assert place(check(write(items))) == naive_fault(items, n)


@given(cycles(2, 3), st.data())
def test_any_damage_to_flips(items, data):
    n, start = n_of(items), items[0]
    flips = data.draw(damaged(flips_of(items), st.integers(1, 2 * n + 1)))
    expected = naive_fault(walk(start, flips), n, by_flips=True)
    assert place(validate(flips, start=start)) == expected
    assert place(check(lines([start, *forms.from_zero(flips)]))) == expected
    # Without a start, the fault is the first that no start avoids.
    faults = [naive_fault(walk(other, flips), n, by_flips=True) for other in all_combinations(n)]
    latest = None if None in faults else max(index for _, index in faults)
    fault = validate(flips).fault
    assert (fault and fault.index) == latest


@given(cycles(2, 4), st.data())
def test_a_block_is_judged_by_the_cycle_that_it_implies(items, data):
    n, length = n_of(items), block_size(n_of(items))
    block = items[:length]
    shifts = naive_block_shifts(block, n)
    report = validate(block)
    assert (report.shift, report.implied) == (min(shifts, default=None), bool(shifts))
    assert place(report) == (None if shifts else ("short", length))
    assert (len(shifts) > 1) == any("several ways" in note for note in report.notes)
    last = data.draw(st.integers(1, 2 * n + 1))
    shifts = naive_block_shifts(block, n, closing=flipped(block[-1], last))
    report = validate([*flips_of(items)[: length - 1], last], start=items[0])
    assert (bool(report), report.shift) == (bool(shifts), min(shifts, default=None))


@pytest.mark.parametrize("wrong", [0, 12, 99])
@pytest.mark.parametrize("options", [{}, {"n": 3}])
def test_a_flip_that_is_no_position(wrong, options):
    flips = flips_of(cycle(3))
    flips[30] = wrong
    report = validate(flips, **options)
    assert (report.n, place(report)) == (3, ("not-adjacent", 31))
    assert f"flip {wrong} is none of the positions 1..7" in report.fault.reason


def test_a_wild_flip_late_in_a_long_listing():
    flips = flips_of(cycle(8))
    flips[40_000] = 99
    report = check(lines(flips))
    assert (report.n, place(report), report.fault.line) == (8, ("not-adjacent", 40_001), 40_001)


def test_positions_that_first_come_late():
    # All of a smaller cycle but its closing flip, and then a way out of it.
    flips = [*flips_of(cycle(8))[:-1], 19, 18]
    report = validate(flips)
    assert (report.n, place(report)) == (9, ("short", size(8) + 2))
    fault = validate([*flips, 18]).fault
    assert (fault.kind, fault.index, fault.earlier) == ("repeat", size(8) + 2, size(8))


def test_wrong_swaps_subsets_and_masks():
    items = cycle(3)
    swaps, subsets, masks = (
        forms.swaps(items[0], flips_of(items)),
        forms.sets(items),
        forms.masks(items),
    )
    for wrong in (swaps[9][::-1], (2, 3), (0, 0)):
        assert place(validate([*swaps[:9], wrong, *swaps[10:]])) == ("not-adjacent", 10)
    for wrong in ([1, 2, 3, 8], [1, 2, 2, 3], [1, 2, 3], [1, 1, 2, 3, 4]):
        assert place(validate([*subsets[:9], wrong, *subsets[10:]])) == ("weight", 9)
    assert place(validate([*masks[:9], masks[9] + 256, *masks[10:]])) == ("weight", 9)


def test_an_order_that_is_no_gray_code():
    items = all_combinations(3)
    for listing in (items, forms.sets(items), forms.bits(items), forms.masks(items)):
        assert place(validate(listing)) == ("not-adjacent", 1)


def test_swaps_with_another_element_are_explained():
    fault = validate([item[3:] + item[:3] for item in cycle(3)]).fault
    assert fault.kind == "not-adjacent" and "leftmost bit" in fault.reason


@pytest.mark.parametrize(
    ("data", "n", "fault"),
    [
        ("0 3\n1 3\n0 1\n1 2\n2 3\n", 1, ("not-adjacent", 4)),
        ("99\n106\n43\n", 3, ("short", 3)),
        ("[5, 7, 3, 6, 4, 5, 7, 3, 2]", 3, ("short", 10)),
        ("011001 1 3 5", 2, ("short", 4)),
        ("a 1010\nb 0011\nc 1001\n", 1, ("short", 3)),
        (bytes([3, 2, 1, 1, 2, 1]), 1, ("repeat", 4)),
    ],
)
def test_few_wrong_items_keep_their_form(data, n, fault):
    report = check(data)
    assert (report.n, place(report)) == (n, fault)


def test_lines_of_faults_where_items_share_them():
    flips = flips_of(cycle(4))
    flips[101] = flips[100]
    fault = check("# flips\n" + forms.wrapped(flips, 10)).fault
    assert (fault.kind, fault.index, fault.line) == ("repeat", 102, 12)
    assert (fault.earlier, fault.earlier_line) == (100, 11)
