"""What the pictures of the construction show, read back from their shapes."""

from collections import Counter

import numpy as np
import pytest
from matplotlib import pyplot
from plot import scene

from middlelevels import plot
from middlelevels import reference as ref
from middlelevels.plot._colours import tree_colours


def kind(tail, head):
    return "f" if ref.f(tail) == head else "reversed" if ref.f(head) == tail else "new"


def drawn_kind(step):
    return "new" if step.colour == "black" else "f" if step.solid else "reversed"


def kinds(path):
    return list(map(kind, path.vertices, (*path.vertices[1:], path.end)))


def turns(sequence):
    return [sequence[i:] + sequence[:i] for i in range(len(sequence))]


@pytest.mark.parametrize(
    "n, rule, figsize",
    [(7, "nesting-free", None), (5, "simple", None), (6, "nesting-free", (9, 6))],
)
def test_tree_shows_each_plane_tree_with_its_name_leaf_rule_and_parent(n, rule, figsize):
    ax = plot.tree(n, figsize and pyplot.figure(figsize=figsize).add_axes((0, 0, 1, 1)), rule=rule)
    trees, texts = scene.trees(ax), scene.texts(ax)
    assert sorted(tree.word for tree in trees) == sorted(ref.plane_trees(n))
    circles = [disc for disc in scene.discs(ax) if disc.edge == "grey"]
    names = [text for text in texts if text.words[0] == "0"]
    levels = [text for text in texts if text.words[0] == "φ"]
    rules = [text for text in texts if text not in names + levels]
    depth = (lambda z: z.real) if figsize else (lambda z: -z.imag)
    links = {}
    for line in scene.lines(ax):
        ends = [scene.nearest(circles, end).at for end in sorted(line.points, key=depth)]
        if ends[0] != ends[1]:
            parent, child = (scene.nearest(trees, at).word for at in ends)
            links[child] = parent, line.colour, line.solid
    assert len(links) == len(rules) == len(trees) - 1
    for tree in trees:
        centre = scene.nearest(circles, tree.at).at
        assert scene.nearest(names, centre - 0.5j).words == tree.word
        level = min(levels, key=lambda text: abs(depth(text.at - centre)))
        assert level.words == f"φ={ref.potential(tree.word)}"
        assert tree.leaf == ref.chosen_leaf(tree.word, rule)
        if choice := ref.choose_pair(tree.word, rule):
            assert scene.nearest(rules, centre + 0.5j).words == choice.rule
            assert links[tree.word] == (
                (ref.plane_tree(choice.pair.y), "black", True)
                if choice.move == "pull"
                else (ref.plane_tree(choice.pair.x), "black", False)
            )
    second = [disc for disc in scene.discs(ax) if (disc.face, disc.edge) == ("white", "black")]
    assert len(second) == sum(len(ref.centroids(tree.word)) == 2 for tree in trees)


def test_subtrees_shows_q0_to_q9_with_the_leaves_of_step_t3():
    ax = plot.subtrees()
    trees, texts = scene.trees(ax, rooted=True), scene.texts(ax)
    assert [tree.word for tree in trees] == list(ref.Q[1:])
    assert [tree.leaf for tree in trees] == [2, 2, 4, 2, 4, None, 5, 3, None]
    for j, tree in enumerate(trees, 1):
        name, word, below = (scene.nearest(texts, tree.at + z).words for z in (0.4j, 0.1j, -1.1j))
        assert (name, word) == (f"q{j}", tree.word)
        assert not tree.leaf or below == ("push" if j in (2, 4, 5) else "pull")


@pytest.mark.parametrize("n, count", [(2, 0), (4, 0), (4, 1), (4, 2), (5, 0), (5, 3), (5, None)])
def test_factor_shows_each_cycle_with_its_direction_trees_and_lambda(n, count):
    pairs = [] if count == 0 else ref.spanning_pairs(n)[:count] if count else ref.gluing_pairs(n)
    ax = plot.factor(n, pairs=iter(pairs))
    paths, rings, trees = ref.glue(n, pairs), scene.cycles(ax), scene.trees(ax)
    dots = {disc.at: disc for disc in scene.discs(ax)}
    lams = [text for text in scene.texts(ax) if "λ" in text.words]
    names = [text for text in scene.texts(ax) if text not in lams]
    assert len(rings) == len(paths) == len(lams) and len(names) == (n <= 4) * 2 * ref.catalan(n)
    for ring in rings:
        centre = np.mean([step.tail for step in ring])
        assert all(((step.head - centre) / (step.tail - centre)).imag < 0 for step in ring)
        inside = [tree for tree in trees if abs(tree.at - centre) < abs(ring[0].tail - centre)]
        colours = {tree.word: tree.colour for tree in inside}
        lam = scene.nearest(lams, centre).words
        [path] = [path for path in paths if lam == f"↻ λ = {path.lam}" and holds(path, colours)]
        paths.remove(path)
        expected = [
            (step, ref.is_lower(v), colours[tree_of(v)], ref.necklace(v) if names else None)
            for step, v in zip(kinds(path), path.vertices, strict=True)
        ]
        assert expected in turns(
            [
                (
                    drawn_kind(step),
                    dots[step.tail].face != "white",
                    dots[step.tail].edge,
                    scene.nearest(names, step.tail).words if names else None,
                )
                for step in ring
            ]
        )


@pytest.mark.parametrize("n", [4, 6])
def test_a_plane_tree_has_one_colour_in_every_picture(n):
    pairs = ref.spanning_pairs(n)
    drawn = scene.trees(plot.tree(n)) + scene.trees(plot.factor(n, pairs=pairs[:1]))
    for pair in pairs[:3]:
        ax = plot.gluing(pair)
        both = scene.trees(ax, rooted=True)
        before = [ring for ring in scene.cycles(ax) if ring[0].tail.real < 0]
        lengths = {2 * ref.period(tree.word): tree.colour for tree in both}
        assert {len(ring): ring[0].colour for ring in before} == lengths
        drawn += both
    seen = {(ref.plane_tree(tree.word), tree.colour) for tree in drawn}
    assert sorted(word for word, _ in seen) == sorted(ref.plane_trees(n))


@pytest.mark.parametrize("n", range(4, 9))
def test_two_trees_that_a_pair_joins_differ_in_colour(n):
    colours = tree_colours(n)
    assert len(set(colours.values())) == min(len(colours), 6)
    for x, y in ref.gluing_graph(n).edges():
        assert x == y or colours[x] != colours[y]


def tree_of(vertex):
    return ref.plane_tree(ref.frame(vertex).word)


def holds(path, trees):
    return set(map(tree_of, path.vertices)) == set(trees)


@pytest.mark.parametrize("n", [1, 2, 4])
def test_a_small_factor_shows_every_edge_of_the_necklace_graph_apart(n):
    ax = plot.factor(n)
    names = [text for text in scene.texts(ax) if "λ" not in text.words]
    curves = [line.points for line in scene.lines(ax) if len(line.points) > 2]
    ends = [frozenset(scene.nearest(names, line[i]).words for i in (0, -1)) for line in curves]
    assert Counter(ends) == Counter(map(frozenset, ref.necklace_graph(n).edges()))
    for i, j in zip(*np.triu_indices(len(curves), 1), strict=True):
        assert ends[i] != ends[j] or abs(np.mean(curves[i]) - np.mean(curves[j])) > 0.05


def test_a_large_factor_shows_only_its_cycles():
    assert "grey" not in {line.colour for line in scene.lines(plot.factor(5))}


@pytest.mark.parametrize("pair", [*ref.gluing_pairs(4), ref.spanning_pairs(7)[-1]])
def test_gluing_shows_the_trees_and_exchanges_the_edges_of_the_six_cycle(pair):
    n, ax = len(pair.x) // 2, plot.gluing(pair)
    texts = scene.texts(ax)
    assert [(t.word, t.leaf) for t in scene.trees(ax, rooted=True)] == [(pair.x, n), (pair.y, n)]
    x, y = (ref.periodic_path("0" + word) for word in pair)
    table = next(text.words for text in texts if "6-cycle" in text.words).splitlines()[1:]
    vertices = [x.vertices[0], y.vertices[1], y.start, x.vertices[5], x.vertices[6], x.vertices[1]]
    order = ["x⁰", "y¹", "y⁰", "x⁵", "x⁶", "x¹"]
    assert table == [f"{name} = {vertex}" for name, vertex in zip(order, vertices, strict=True)]
    trees = set(map(ref.plane_tree, pair))
    after = [path for path in ref.glue(n, [pair]) if tree_of(path.start) in trees]
    for side, when, paths in (-1, "before", [x, y][: len(trees)]), (1, "after", after):
        rings = [ring for ring in scene.cycles(ax) if ring[0].tail.real * side > 0]
        assert sorted(min(turns(list(map(drawn_kind, ring)))) for ring in rings) == sorted(
            min(turns(kinds(path))) for path in paths
        )
        lams = " and ".join(str(path.lam) for path in paths)
        assert f"{when}: λ = {lams} (mod {2 * n + 1})" in [text.words for text in texts]
        if len(trees) == 2:
            named = {
                min((step.tail for ring in rings for step in ring), key=lambda z: abs(z - t.at)): t
                for t in texts
                if len(t.words) == 2 and t.at.real * side > 0
            }
            yellow = [line.points for line in scene.lines(ax) if line.colour == "yellow"]
            yellow = [(line[0], line[-1]) for line in yellow if line[0].real * side > 0]
            assert [named[tail].words for tail, _ in yellow] == order
            taken = {
                named[step.tail].words + named[step.head].words
                for ring in rings
                for step in ring
                if {step.tail, step.head} in map(set, yellow)
            }
            assert taken == ({"x⁰x¹", "x⁵x⁶", "y⁰y¹"} if side < 0 else {"x⁰y¹", "y⁰x⁵", "x¹x⁶"})


@pytest.mark.parametrize(
    "draw, error, cause",
    [
        (lambda: plot.gluing(("00110101", "00110011")), ValueError, "does not end in 011"),
        (lambda: plot.gluing("00110011"), TypeError, "two Dyck words"),
        (lambda: plot.gluing(ref.gluing_pairs(9)[0]), ValueError, "from 4 to 8"),
        (lambda: plot.factor(5, pairs=ref.spanning_pairs(4)), ValueError, "but n is 5"),
        (lambda: plot.factor(4, pairs=ref.spanning_pairs(4) * 2), ValueError, "collide"),
        (lambda: plot.subtrees(4), TypeError, "Axes"),
    ],
)
def test_a_wrong_pair_is_refused_and_leaves_no_figure(draw, error, cause):
    with pytest.raises(error, match=cause):
        draw()
    assert not pyplot.get_fignums()


def test_castling_shows_each_germ_with_its_neck_and_the_parts_that_changed_places():
    ax, germs = plot.castling(4), list(ref.germs(4))
    texts = scene.texts(ax)
    cells = [texts[i : i + 10] for i in range(0, len(texts), 10)]
    heads = [cell[0] for cell in cells]
    assert [head.words for head in heads] == [
        f"{i}: {a}{b}{c}" for i, (a, b, c) in enumerate(germs)
    ]
    for germ, (_, *neck) in zip(germs, cells, strict=True):
        assert tuple(int(entry.words) for entry in neck) == ref.castle(germ)
        if any(germ):
            y, x, rest = (
                [int(entry.words) for entry in neck if entry.colour == colour]
                for colour in ("blue", "red", "black")
            )
            w, z = rest[: len(rest) // 2], rest[len(rest) // 2 :]
            assert (*w, *y, *x, *z) == ref.castle(germ)
            assert (*w, *x, *y, *z) == ref.castle(ref.parent_germ(germ))
    arcs = [(line.points[0] - 0.7, line.points[-1]) for line in scene.lines(ax)]
    assert [tuple(germs[heads.index(scene.nearest(heads, z))] for z in arc) for arc in arcs] == [
        (ref.parent_germ(germ), germ) for germ in germs[1:]
    ]
