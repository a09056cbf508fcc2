import io
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import harness
from harness import drawing

ODD = ["$\\broken{$", "_hidden", "$x$ and \\$"]


@pytest.fixture
def ax():
    return Figure().subplots()


@pytest.fixture
def modes():
    shapes = np.array([[1, 0.3j], [-0.5, 1j], [0.05, -0.6j]])
    parts = np.array([[0.7, 0.1], [0.2, 0.5], [0.1, 0.4]])
    return harness.Modes(np.array([-0.1 + 3j, -0.6 + 7j]), ODD, shapes, ODD, parts)


def noise(names=ODD):
    values = np.random.default_rng(0).normal(size=(20_000, len(names)))
    return harness.Recording(0.1 * np.arange(len(values)), values, names, units=names)


def test_a_damping_line_has_its_ratio_and_is_drawn_once(modes, ax):
    modes.plot(modes.plot(ax, damping=[0.2]), damping=[0.2])
    (ray,) = (line for line in ax.lines if line.get_gid() == "damping 0.2")
    real, hz = ray.get_xy2()
    assert -real / np.hypot(real, 2 * np.pi * hz) == pytest.approx(0.2)
    assert len({line.get_marker() for line in ax.lines if line.get_gid() == "modes"}) == 2


def test_ellipses_hold_95_percent_of_normal_errors(modes, ax):
    estimate = replace(modes, frequency_std=np.full(2, 0.01), damping_std=np.full(2, 0.02))
    ellipse = harness.compare(estimate, modes).plot(ax).patches[0]
    errors = np.random.default_rng(0).normal(0, [0.02 * abs(-0.1 + 3j), 0.01], (4000, 2))
    radii = np.hypot(*(2 * errors / [ellipse.width, ellipse.height]).T)
    assert (radii < 1).mean() == pytest.approx(0.95, abs=0.015)
    assert ellipse.center == pytest.approx((-0.1, 3 / (2 * np.pi)))


def test_a_compass_turns_its_largest_arrow_to_the_right(modes, ax):
    (arrows,) = modes.plot_shape(1, ax).collections
    np.testing.assert_allclose(arrows.U + 1j * arrows.V, [0.3, 1, -0.6])
    with pytest.raises(harness.InputError, match="no shape at place 2"):
        modes.plot_shape(2, ax)


def test_participation_is_in_percent_by_device(modes, ax):
    shares = modes.plot_participation(ax).images[0].get_array()
    np.testing.assert_allclose(sorted(shares.tolist()), [[10, 40], [20, 50], [70, 10]])


def test_white_noise_has_its_density_despite_a_lost_frame(ax):
    recording = noise(["a"])
    recording.values[100] = np.nan
    assert recording.plot_spectrum(ax=ax).lines[0].get_ydata().mean() == pytest.approx(0.2, 0.05)


def test_two_runs_differ_in_grey_and_each_has_one_legend_entry(ax):
    run = noise(["a", "b", "c"]).between(0, 10)
    for label in ("open", "closed"):
        run.plot(["a", "b"], ax, reference="c", label=label)
    assert [line.get_linestyle() for line in ax.lines] == ["-", "-", "--", "--"]
    assert [text.get_text() for text in ax.get_legend().texts] == ["open", "closed"]
    np.testing.assert_array_equal(ax.lines[0].get_ydata(), run["a"] - run["c"])


def test_odd_names_stay_text_and_no_global_state_changes(modes):
    def draw(figure):
        axes = figure.subplots(2, 2).ravel()
        legend = noise().between(0, 10).plot(ax=axes[0]).get_legend()
        assert len(legend.texts) == 3
        noise().plot_spectrum(ax=axes[1])
        modes.plot_shape(0, axes[2])
        modes.plot_participation(axes[3])

    with matplotlib.rc_context({"text.usetex": True, "savefig.bbox": "tight"}):
        before = matplotlib.rcParams.copy()
        assert Image.open(io.BytesIO(drawing.picture(draw))).size == (780, 520)
        assert matplotlib.rcParams == before
