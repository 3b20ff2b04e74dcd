from itertools import combinations, product
from math import gcd, prod

import pytest

from middlelevels import reference as ref


def primes(m):
    return {p for p in range(2, m + 1) if m % p == 0 and all(p % k for k in range(2, p))}


def balanced(length):
    return ["".join(z) for z in product("01", repeat=length) if 2 * z.count("1") == length]


def orbit_switches(n):
    return [(d, ref.tau(n, d, z)) for d in range(1, n + 1) for z in balanced(gcd(2 * n + 1, d) - 1)]


def nearby_pairs(switch, rule):
    """The spanning tree's pairs at the plane tree of the switch's f-edge: all that can touch it."""
    words = ref.rootings(ref.frame(switch.f_edge()[0]).word)
    pulls = [x for x in words if ref.is_pullable(x)]
    pushes = [ref.push(y) for y in words if ref.is_pushable(y)]
    choices = (ref.choose_pair(w, rule) for x in pulls + pushes for w in (x, ref.pull(x)))
    return {choice.pair for choice in choices if choice}


@pytest.mark.parametrize("n", range(1, 14))
def test_the_orbit_constructions_are_switches_with_shift_d(n):
    for d, switch in orbit_switches(n):
        assert switch.lam == d and switch.y == ref.sigma(switch.y_prime, d) != switch.y_prime


def test_the_orbits_of_6_modulo_21_are_those_of_the_paper():
    switch = ref.tau(10, 6, "10")
    orbits = [(1, 7, 13, 19, 4, 10, 16), (2, 8, 14, 20, 5, 11, 17), (3, 9, 15, 21, 6, 12, 18)]
    read = ["".join(switch.x[p - 1] for p in orbit) for orbit in orbits]
    assert read == ["0000111", "1111111", "0000000"] and (switch.p, switch.p_prime) == (1, 19)


@pytest.mark.parametrize("n", range(1, 8))
def test_all_switches_are_the_double_edges_and_the_orbit_constructions_give_them_all(n):
    graph = ref.necklace_graph(n)
    double = {
        (v, *two)
        for v in graph
        if ref.is_lower(v)
        for w in graph[v]
        for two in combinations(graph[v][w], 2)
    }
    assert {(s.x, s.p, s.p_prime) for s in ref.switches(n)} == double
    assert max(len(graph[v][w]) for v, w in graph.edges()) == 2
    built = [(ref.necklace(s.x), ref.necklace(s.y)) for _, s in orbit_switches(n)]
    assert sorted(built) == sorted((s.x, ref.necklace(s.y)) for s in ref.switches(n))


@pytest.mark.parametrize("n", range(1, 8))
def test_rotating_a_switch_keeps_its_shift_and_inverting_or_reversing_negates_it(n):
    m = 2 * n + 1
    for s in ref.switches(n):
        assert ref.Switch(ref.sigma(s.x), s.p % m + 1, s.p_prime % m + 1).lam == s.lam
        backwards = ref.Switch(s.x[::-1], m + 1 - s.p, m + 1 - s.p_prime)
        assert backwards.lam == s.inverse().lam == m - s.lam


@pytest.mark.parametrize("n", range(4, 8))
def test_applying_a_switch_keeps_the_necklaces_and_changes_lambda_by_its_shift(n):
    [glued] = ref.glue(n, ref.spanning_pairs(n))
    for path, switch in product([glued, glued.rev()], ref.switches(n)):
        necklaces = list(map(ref.necklace, path.vertices))
        i = necklaces.index(switch.x)
        if ref.necklace(switch.y) not in (necklaces[i - 1], necklaces[(i + 1) % len(path)]):
            with pytest.raises(ValueError, match="neither edge"):
                switch.apply(path)
            continue
        switched = switch.apply(path)
        assert list(map(ref.necklace, switched.vertices)) == necklaces
        assert (switched.lam - path.lam) % (2 * n + 1) in (switch.lam, switch.inverse().lam)
        assert switch.apply(switched) == path


@pytest.mark.parametrize("n", range(4, 8))
def test_usable_and_reversed_say_how_the_glued_cycle_takes_the_f_edge(n):
    pairs = ref.spanning_pairs(n)
    [path] = ref.glue(n, pairs)
    steps = zip(path.vertices, [*path.vertices[1:], path.end], strict=True)
    steps = {(ref.sigma(v, k), ref.sigma(w, k)) for v, w in steps for k in range(2 * n + 1)}
    for switch in ref.switches(n):
        if (edge := switch.f_edge()) is None:
            assert not (switch.is_conformal() or switch.is_usable(pairs))
            continue
        assert switch.is_conformal() or switch.inverse().is_conformal()
        assert switch.is_usable(pairs) == (edge in steps or edge[::-1] in steps)
        assert switch.is_reversed(pairs) == (edge[::-1] in steps)


@pytest.mark.parametrize("n", range(4, 9))
def test_a_switch_entered_by_f_at_a_word_that_starts_with_00_is_usable_with_any_pairs(n):
    pairs = ref.gluing_pairs(n)
    entered = [s for s in ref.switches(n) if s.f_edge() and s.f_edge()[1] == s.x]
    assert {s.is_usable(pairs) for s in entered if ref.frame(s.x).word[:2] == "00"} == {True}


@pytest.mark.parametrize("n", range(4, 9))
def test_tau1_is_inverse_conformal_and_tau2_conformal_and_both_are_usable_with_any_pairs(n):
    one, two, pairs = ref.tau1(n), ref.tau2(n), ref.gluing_pairs(n)
    assert (one.lam, two.lam) == (1, 2)
    assert one.f_edge() == (one.y, one.x) and one.inverse().is_conformal()
    assert two.f_edge() == (two.y_prime, two.x) and two.is_conformal()
    assert one.is_usable(pairs) and two.is_usable(pairs)
    assert two.x == ref.sigma(ref.tau(n, 2).x)


@pytest.mark.parametrize("n", range(4, 9))
def test_tau1_is_reversed_by_the_nesting_free_tree_and_tau2_by_no_pairs(n):
    assert ref.tau1(n).is_reversed(ref.spanning_pairs(n))
    assert not ref.tau2(n).is_reversed(ref.gluing_pairs(n))


@pytest.mark.parametrize("n", [n for n in range(11, 41) if 2 * n + 1 not in primes(2 * n + 1)])
def test_tau_d_is_inverse_conformal_usable_with_both_trees_and_not_reversed(n):
    m = 2 * n + 1
    for d in (d for d in range(3, n + 1) if m % d == 0):
        c, z = m // d, "0" * (d // 2) + "1" * (d // 2)
        switch = ref.tau(n, d)
        assert ref.sigma(switch.x, -1) == (z + "0") * (c // 2) + (z + "1") * (c // 2) + z + "0"
        assert switch.f_edge() == (switch.y, switch.x) and switch.inverse().is_conformal()
        assert switch.is_usable(nearby_pairs(switch, "simple"))
        pairs = nearby_pairs(switch, "nesting-free")
        assert switch.is_usable(pairs) and not switch.is_reversed(pairs)


def test_adding_the_primes_of_m_that_miss_s_makes_it_coprime_and_one_prime_makes_some_miss():
    for m in (m for m in range(3, 256, 2) if len(primes(m)) > 1):
        factors = primes(m)
        for s, sign in product((s for s in range(m) if gcd(s, m) > 1), (1, -1)):
            if missing := [p for p in factors if s % p]:
                assert gcd(s + sign * prod(missing), m) == 1
            else:
                for d in factors:
                    assert {p for p in factors if (s + sign * d) % p} == factors - {d}


@pytest.mark.parametrize("n", range(4, 11))
def test_up_to_n10_steps_of_1_and_2_reach_a_coprime_lambda_whatever_their_signs(n):
    m = 2 * n + 1
    for s in (s for s in range(m) if gcd(s, m) > 1):
        options = [(-1, 1), (-2, 2), (-1, 2), (1, -2)]
        assert any(gcd(s + a, m) == gcd(s + b, m) == 1 for a, b in options)


def test_at_n52_steps_of_1_and_2_can_fail():
    chosen = ref.choose_switches(52, 5)
    assert all(gcd(5 + gain, 105) > 1 for gain in (0, 1, 2, -2))
    assert [switch.lam for switch in chosen] == [21]


@pytest.mark.parametrize("n", [*range(4, 24), 37, 52])
def test_the_chosen_switches_make_any_lambda_coprime_in_any_direction(n):
    m = 2 * n + 1
    for lam, signs in product(range(m), product((1, -1), repeat=2)):
        shifts = [switch.lam for switch in ref.choose_switches(n, lam, signs)]
        assert len(set(shifts)) == len(shifts) <= 2 and bool(shifts) == (gcd(lam, m) > 1)
        gains = [signs[d - 1 if n <= 10 else i] * d for i, d in enumerate(shifts)]
        assert gcd(lam + sum(gains), m) == 1


def test_the_cycle_takes_the_known_switches():
    shifts = {n: [s.lam for s in ref.choose_switches(n, ref.catalan(n))] for n in range(4, 23)}
    expected = {7: [2], 16: [11], 17: [7], 19: [13], 22: [3, 5]}
    assert {n: each for n, each in shifts.items() if each} == expected


def test_a_switch_is_usable_if_its_edge_of_f_survives_the_gluing():
    answers = set()
    for pair in ref.gluing_pairs(5):
        kept = set()
        for path in ref.glue(5, [pair]):
            for step in zip(path.vertices, (*path.vertices[1:], path.end), strict=True):
                kept |= {ref.necklace(v) for v in step if ref.f(v) in step}
        for switch in ref.switches(5):
            edge = switch.f_edge()
            usable = edge is not None and ref.necklace(edge[0]) in kept
            assert switch.is_usable([pair]) == usable
            answers.add((edge is not None, usable))
    assert (True, False) in answers and (True, True) in answers
