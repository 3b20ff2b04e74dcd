import itertools

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.transforms import Bbox

import middlelevels as ml
from middlelevels import plot
from middlelevels import reference as ref

matplotlib.use("agg")
RANGES = {"wheel": (1, 6), "blocks": (1, 6), "factor": (1, 6), "tree": (4, 8), "castling": (1, 6)}


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def words(ax):
    """The texts below the two lines of the header."""
    return [text.get_text() for text in ax.texts[2:]]


def pixels(ax):
    ax.figure.canvas.draw()
    return np.asarray(ax.figure.canvas.buffer_rgba())[..., :3].astype(int)


def wheel_colours(ax, n, steps):
    """The colour at the middle of each cell, as (step, element, rgb)."""
    image = pixels(ax)
    radii = np.array([text.get_position()[1] for text in ax.texts[2 : 2 * n + 4]])
    corners = ax.collections[0].get_paths()[0].vertices
    top = np.arctan2(corners[:, 1], corners[:, 0]).max()
    angles = top - (np.pi + 2 * top) * (np.arange(steps) + 0.5) / steps
    points = np.exp(1j * angles)[:, None] * radii
    x, y = ax.transData.transform(np.c_[points.real.ravel(), points.imag.ravel()]).T
    return image[(len(image) - y).astype(int), x.astype(int)].reshape(steps, 2 * n + 2, 3)


@pytest.mark.parametrize("kind, n", [(kind, n) for kind, ends in RANGES.items() for n in ends])
def test_no_text_overlaps_or_leaves_the_figure_at_the_smallest_and_largest_n(kind, n):
    ax = getattr(plot, kind)(n)
    renderer = ax.figure.canvas.get_renderer()
    boxes = [text.get_window_extent(renderer).padded(-1) for text in ax.texts if text.get_text()]
    x0, y0, x1, y1 = np.array([box.extents for box in boxes]).T
    reaches = (x0[:, None] < x1) & (y0[:, None] < y1)
    assert np.array_equal(reaches & reaches.T, np.eye(len(boxes)))
    assert ax.figure.bbox.count_contains(Bbox.union(boxes).corners()) == 4


@pytest.mark.parametrize("kind", RANGES)
def test_a_picture_takes_and_returns_an_axes_and_scales_its_text(kind):
    figure, (ax, _) = pyplot.subplots(1, 2, figsize=(4, 2))
    assert getattr(plot, kind)(ml.Cycle(4), ax) is ax
    assert pyplot.get_fignums() == [figure.number] and ax.texts[0].get_fontsize() < 6


@pytest.mark.parametrize("kind", RANGES)
def test_bad_arguments_get_a_message_and_leave_no_figure(kind):
    draw, (least, most) = getattr(plot, kind), RANGES[kind]
    for n in least - 1, most + 1, 10**30, ml.Cycle(10**6):
        with pytest.raises(ValueError, match=f"{kind} picture takes n from {least} to {most}"):
            draw(n)
    with pytest.raises(TypeError, match="integer or a Cycle"):
        draw(4.0)
    with pytest.raises(TypeError, match="Axes"):
        draw(4, 2)
    assert not pyplot.get_fignums()


def test_the_wheel_shows_each_combination_and_each_colour_repeats_with_the_shift():
    cycle = ml.Cycle(3, 2)
    colours = wheel_colours(plot.wheel(cycle), 3, 70)
    assert np.array_equal(colours.min(axis=2) < 200, cycle.combinations().take(70))
    assert abs(colours[10:, 1:] - np.roll(colours[:-10, 1:], 2, axis=1)).max() <= 2


def test_the_wheel_is_the_same_for_every_form_of_listing():
    cycle = ml.Cycle(2, 3)
    expected = pixels(plot.wheel(cycle))
    for listing in [
        list(cycle),
        iter(list(cycle.subsets())),
        cycle.vertices(),
        cycle.combinations().take(20),
        list(cycle.flips()),
        cycle.block(),
        "\n".join(cycle),
    ]:
        assert np.array_equal(pixels(plot.wheel(listing, n=2, start=cycle.start)), expected)


def test_a_listing_without_symmetry_has_no_blocks_marked():
    # Exchanging two elements keeps the cycle valid and breaks its symmetry.
    rows = ml.Cycle(3).combinations().take(70)[:, [0, 2, 1, 3, 4, 5, 6, 7]]
    ax = plot.wheel(rows)
    assert ax.texts[0].get_text() == "n = 3, no shift symmetry" and len(ax.collections) == 1
    assert np.array_equal(wheel_colours(ax, 3, 70).min(axis=2) < 200, rows)


def test_a_wrong_or_endless_listing_is_refused():
    with pytest.raises(ValueError, match="not a valid cycle"):
        plot.wheel(list(ml.Cycle(2))[:-3])
    with pytest.raises(ValueError, match="not a valid cycle"):
        plot.wheel(itertools.cycle([1, 2]))
    for listing in ml.Cycle(30).flips(), ml.Cycle(7).block():
        with pytest.raises(ValueError, match="too large"):
            plot.wheel(listing)


def test_blocks_shows_the_flips_row_by_row():
    cycle = ml.Cycle(3, 5)
    assert words(plot.blocks(cycle))[:70] == list(map(str, cycle.flips()))


@pytest.mark.parametrize("n", [1, 4])
def test_factor_shows_every_necklace_and_edge_with_those_of_f_in_colour(n):
    ax, graph = plot.factor(n), ref.necklace_graph(n)
    assert sorted(words(ax)) == sorted(graph)
    thick = [lines for lines in ax.collections if lines.get_linewidth()[0] > 1.5]
    assert len(thick) == len(graph)
    assert len(ax.collections[-1].get_segments()) == graph.number_of_edges() - len(graph)


@pytest.mark.parametrize("rule", ["simple", "nesting-free"])
def test_tree_shows_every_level_and_rule(rule):
    rules = [name for *_, name in ref.spanning_tree(7, rule).edges(data="rule")]
    levels = [f"φ = {phi}" for phi in range(7, 17)]
    assert sorted(words(plot.tree(7, rule=rule))) == sorted(rules + levels)


def test_castling_shows_each_germ_with_its_neck():
    assert "".join(words(plot.castling(3))) == (
        "0: 0001233211: 0102332112: 1001332213: 1102213314: 120332211"
    )
