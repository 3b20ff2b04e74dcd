"""Faults that leave every piece sound by itself must still cost the certificate."""

import middlelevels as ml
from middlelevels import certificate


def failed(result):
    return [name for name, holds in result.checks.items() if not holds]


def test_pieces_that_close_up_in_two_loops(monkeypatch):
    walk = certificate._walk_piece

    def crossed(n, shift, draws, cut):
        # Exchanging the ends of two pieces splits one loop into two.
        other = walk(n, shift, draws, {0: 1, 1: 0}.get(cut, cut))
        return walk(n, shift, draws, cut)._replace(end=other.end)

    monkeypatch.setattr(certificate, "_walk_piece", crossed)
    assert failed(ml.certify(8)) == ["one_loop"]


def test_a_walk_that_leaves_the_memoryless_rule(monkeypatch):
    def other_shift(engine, count):
        return ml.Cycle(engine.n, 2, engine.start)[:count]

    monkeypatch.setattr(certificate, "Combinations", other_shift)
    assert failed(ml.certify(8)) == ["memoryless_rule"]
