"""The proof as a program: glue a spanning tree, switch, and scale."""

from math import gcd

from . import _checks
from .gluing import glue
from .paths import PeriodicPath
from .spanning import AnyTreeRule, spanning_pairs
from .switching import choose_switches, tau1, tau2


def make_coprime(path: PeriodicPath) -> PeriodicPath:
    """Apply to a glued Hamilton cycle of N_n, n ≥ 4, the switches that make λ coprime to 2n+1.

    Raises ValueError if the path does not take one of them.

    >>> [path] = glue(7, spanning_pairs(7))
    >>> path.lam, make_coprime(path).lam
    (9, 11)
    """
    if not isinstance(path, PeriodicPath):
        raise TypeError(f"path must be a PeriodicPath, not {type(path).__name__}")
    n, m = path.n, len(path.start)
    if gcd(path.lam, m) == 1:
        return path
    one, two = (
        1 if switch.apply(path).lam == (path.lam + switch.lam) % m else -1
        for switch in (tau1(n), tau2(n))
    )
    for switch in choose_switches(n, path.lam, (one, two)):
        path = switch.apply(path)
    return path


def knuth_path(
    n: int, shift: int = 1, rule: AnyTreeRule = "nesting-free", *, seed: int | None = None
) -> PeriodicPath:
    """One block of a solution to Knuth's problem with this shift, for n = 4..12.

    The "simple" tree gives the paper's first proof. The nesting-free tree gives the cycle of
    `flips`, entered at the path's own start. A "random" tree gives one of many other solutions,
    the same for the same ``seed``.

    >>> path = knuth_path(5, shift=3, rule="simple")
    >>> path.is_hamiltonian, path.shift
    (True, 3)
    >>> knuth_path(6, 1, "random", seed=7) == knuth_path(6, 1, "random", seed=7)
    True
    """
    n = _checks.size(n, least=4, most=_checks.MAX_LISTED)
    shift = _checks.unit(shift, "shift", 2 * n + 1)
    [path] = glue(n, spanning_pairs(n, rule, seed=seed))
    return make_coprime(path).with_shift(shift)
