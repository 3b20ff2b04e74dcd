import itertools
from collections import defaultdict

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.transforms import Bbox

import middlelevels as ml
from middlelevels import plot
from middlelevels import reference as ref

RANGES = {
    "wheel": (1, 6),
    "blocks": (1, 6),
    "factor": (1, 6),
    "tree": (4, 8),
    "gluing": (4, 8),
    "castling": (1, 6),
}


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


def assert_texts_fit(ax):
    renderer = ax.figure.canvas.get_renderer()
    boxes = [text.get_window_extent(renderer).padded(-1) for text in ax.texts if text.get_text()]
    x0, y0, x1, y1 = np.array([box.extents for box in boxes]).T
    reaches = (x0[:, None] < x1) & (y0[:, None] < y1)
    assert np.array_equal(reaches & reaches.T, np.eye(len(boxes)))
    assert ax.bbox.count_contains(Bbox.union(boxes).corners()) == 4


@pytest.mark.parametrize("kind, n", [(kind, n) for kind, ends in RANGES.items() for n in ends])
def test_no_text_overlaps_or_leaves_the_figure_at_the_smallest_and_largest_n(kind, n):
    assert_texts_fit(getattr(plot, kind)(n))


@pytest.mark.parametrize("figsize", [(6.4, 4.8), (12, 10)])
def test_in_a_grid_all_text_is_legible_and_the_tree_keeps_its_rules(figsize):
    tree, *others = pyplot.subplots(2, 2, figsize=figsize)[1].flat
    plot.tree(6, tree)
    for draw, ax in zip([plot.factor, plot.gluing, plot.blocks], others, strict=True):
        draw(4, ax)
    for ax in tree, *others:
        assert_texts_fit(ax)
        assert min(text.get_fontsize() for text in ax.texts) > 5.99
    assert sum(text.get_text()[0] in "qφ" for text in tree.texts) == 13 + 7


@pytest.mark.parametrize("kind", RANGES)
def test_a_picture_takes_and_returns_an_axes_and_scales_its_text(kind):
    figure, (ax, _) = pyplot.subplots(1, 2, figsize=(4, 2))
    assert getattr(plot, kind)(ml.Cycle(4), ax) is ax
    assert pyplot.get_fignums() == [figure.number] and ax.texts[0].get_fontsize() < 8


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


def test_the_wheels_caption_explains_its_colours():
    caption = plot.wheel(ml.Cycle(3, 2)).texts[1].get_text()
    assert "each colour is one pattern" in caption and "moves 2 rings outwards" in caption


def test_the_wheel_numbers_its_blocks_clockwise_between_their_spokes():
    ax = plot.wheel(3)

    def turned(x, y):
        return np.arctan2(x, y) % (2 * np.pi)

    cells = np.concatenate([path.vertices[:-1] for path in ax.collections[0].get_paths()])
    spokes = np.array([turned(*line[1]) for line in ax.collections[1].get_segments()])
    assert np.allclose(spokes, np.linspace(turned(*cells.T).min(), turned(*cells.T).max(), 8))
    places = {text.get_text(): turned(*text.get_position()) for text in ax.texts[-7:]}
    assert np.searchsorted(spokes, [places[str(i)] for i in range(7)]).tolist() == [*range(1, 8)]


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


@pytest.mark.parametrize("kind", ["wheel", "blocks"])
def test_a_path_of_the_reference_is_drawn_as_its_cycle(kind):
    path, draw = ref.knuth_path(4, 2), getattr(plot, kind)
    assert np.array_equal(pixels(draw(path)), pixels(draw(ml.Cycle(4, 2, path.start))))
    with pytest.raises(ValueError, match="too large"):
        draw(ref.knuth_path(7))


@pytest.mark.parametrize("n, shift", [(3, 5), (5, 3)])
def test_blocks_shows_every_flip_by_number_and_colour_row_by_row(n, shift):
    cycle, m = ml.Cycle(n, shift), 2 * n + 1
    ax = plot.blocks(cycle)
    names = {text.get_position()[1]: text.get_text() for text in ax.texts[2:]}
    rows, cells = defaultdict(list), [text for text in ax.texts if text.get_text().isdigit()]
    cells.sort(key=lambda text: (-text.get_position()[1], text.get_position()[0]))
    for text in cells:
        rows[names[text.get_position()[1]]].append(int(text.get_text()))
    assert rows.pop("colours") == list(range(1, m + 1))
    assert rows == {f"block {i}": list(cycle.block(i)) for i in range(m)}
    numbers = [text.get_text() for text in cells]
    x, y = ax.transData.transform([text.get_position() for text in cells]).T.astype(int)
    for text in cells:
        text.set_visible(False)
    colours = list(map(tuple, pixels(ax)[-y, x]))
    assert len(set(zip(numbers, colours, strict=True))) == len(set(colours)) == m
    lightness = np.dot(colours, [0.3, 0.59, 0.11])
    inks = np.array([255 * (text.get_color() == "white") for text in cells])
    assert abs(lightness - inks).min() > 100
