"""The whole construction against the engine and the independent checker."""

from functools import cache
from itertools import product

import pytest

import middlelevels as ml
from middlelevels import reference as ref

SIZES = range(4, 10)


@cache
def glued(n, rule):
    [path] = ref.glue(n, ref.spanning_pairs(n, rule))
    return path


@pytest.mark.parametrize("n", SIZES)
def test_gluing_along_the_nesting_free_tree_gives_the_engines_cycle(n):
    assert glued(n, "nesting-free").lam == ref.catalan(n) % (2 * n + 1)
    coprime = ref.make_coprime(glued(n, "nesting-free"))
    for shift in 1, 2:
        path = coprime.with_shift(shift)
        assert list(path.repeated()) == list(ml.Cycle(n, shift, path.start).flips())


@pytest.mark.parametrize("n", SIZES)
def test_the_simple_tree_switched_and_scaled_gives_a_valid_cycle_for_every_shift(n):
    coprime = ref.make_coprime(glued(n, "simple"))
    for shift in ml.shifts(n):
        path = coprime.with_shift(shift)
        report = ml.validate(list(path.repeated()), n=n, start=path.start)
        assert report.hamiltonian and report.shift == shift


@pytest.mark.parametrize("rule", ["simple", "nesting-free"])
def test_knuth_path_runs_the_whole_proof_also_where_it_needs_a_switch(rule):
    assert glued(7, rule).lam % 3 == 0
    path = ref.knuth_path(7, -1, rule)
    report = ml.validate(list(path.repeated()), n=7, start=path.start)
    assert report.hamiltonian and report.shift == 14


def test_make_coprime_finds_out_in_which_direction_a_path_meets_the_switches():
    for rule, switch in product(["simple", "nesting-free"], [ref.tau1(7), ref.tau2(7)]):
        for path in glued(7, rule).rev(), switch.apply(glued(7, rule)):
            assert ref.make_coprime(path).lam in ml.shifts(7)


@pytest.mark.parametrize("n", [4, 5])
def test_the_cycle_leaves_the_default_start_along_f_inverse(n):
    path = glued(n, "nesting-free")
    assert path.start == "0" * (n + 1) + "1" * n
    assert path.vertices[1] == ref.f_inverse(path.start)
