"""ARMAX and the design, on a process whose polynomials are known."""

import json

import control
import numpy as np
import pytest
from scipy import signal

import harness
from harness import InputError, Recording, identify, probing
from harness.identify.polynomial.fitting import Fit, Orders
from harness.identify.polynomial.plausible import PlausibleModel, plausible_models
from harness.probing import Multisine
from harness.probing.amplitudes import Limits, squared_amplitudes
from harness.probing.information import Information

H = 0.1
POLES = np.array([-0.1 + 4j, -0.6 + 8j])
A = np.poly(np.exp(H * np.r_[POLES, POLES.conj()])).real
B, C = np.array([0, 0.5, -0.3, 0.1]), np.array([1, 0.4, 0.2])
ORDERS = (4, 3, 2, 1)
DAMPING = -POLES.real / np.abs(POLES)


def record(seed=0, seconds=120, then=None):
    rng = np.random.default_rng(seed)
    time = H * np.arange(round(seconds / H))
    u = Multisine.flat(1, np.random.default_rng(0))(time)
    if then:
        u = np.r_[u, then.probe(H * np.arange(round(then.duration / H)))]
    y = signal.lfilter(B, A, u) + signal.lfilter(C, A, 0.3 * rng.normal(size=len(u)))
    return Recording(H * np.arange(len(u)), np.c_[y + 7, u], ["y", "u"], inputs=["u"])


def fit(recording, orders=ORDERS):
    return identify.armax(recording, "y", "u", orders=orders)


@pytest.fixture(scope="module")
def model():
    return fit(record())


def differences(function, at, step=1e-6):
    return np.transpose(
        [(function(at + d) - function(at - d)) / (2 * step) for d in step * np.eye(len(at))]
    )


def test_the_gradient_is_that_of_finite_differences(model):
    found = model._fit
    slopes = differences(lambda x: Fit.at(found.orders, x, found.y, found.u).errors, found.theta)
    assert found.gradient() == pytest.approx(-slopes, abs=1e-6)


def test_the_modal_covariance_is_that_of_finite_differences(model):
    def modal(theta):
        s = np.sort_complex(np.log(np.roots(np.r_[1, theta[:4]])) / H)[[3, 1]]
        return np.r_[-s.real / np.abs(s), np.abs(s)]

    slopes = differences(modal, model.parameters)
    assert model.modal_covariance() == pytest.approx(slopes @ model.covariance @ slopes.T, rel=1e-5)
    assert model.modes().damping_std ** 2 == pytest.approx(model.modal_covariance().diagonal()[:2])


def test_the_covariance_is_that_of_500_runs():
    models = [fit(record(seed)) for seed in range(500)]
    parameters = np.array([each.parameters for each in models])
    assert parameters.mean(axis=0) == pytest.approx(np.r_[A[1:], B[1:], C[1:]], abs=0.01)
    predicted = np.mean([each.covariance for each in models], axis=0)
    scale = np.sqrt(np.outer(*[predicted.diagonal()] * 2))
    assert np.cov(parameters.T) / scale == pytest.approx(predicted / scale, abs=0.2)


def test_the_order_comes_from_the_data_and_the_system_is_b_over_a():
    model = identify.armax(record(seconds=600), "y", "u")
    assert model.orders[0] in (4, 6)
    assert model.whiteness > 0.001
    z = np.exp(1j * H * np.linspace(1, 12, 20))
    assert model.system()(z) == pytest.approx(control.tf(np.r_[B, 0], A, H)(z), rel=0.1)


def test_one_sinusoid_and_one_parameter_meet_the_closed_form(model):
    # For y = b u + e, N samples of a sinusoid of amplitude A give var(b) = 2 var(e) / (N A^2).
    orders, theta = Orders(0, 1, 0), np.array([0.5, 0, 0])
    u = np.random.default_rng(0).normal(size=(1000, 1))
    fitted = Fit.at(orders, theta, 0.5 * u[:, 0] + np.random.default_rng(1).normal(size=1000), u)
    one, root = np.ones((1, 1)), fitted.information_root()
    simple = PlausibleModel(
        orders, one[0], 0.5 * one, one[0], fitted.variance, root, one, one[0], u, model._decimator
    )
    information, variance = Information(simple, 100), root[0] ** -2
    sinusoid = Multisine([0.5], [3.0], [0.0])
    added = 1 / information.variances(information.of_probe(sinusoid)) - 1 / information.variances(0)
    assert 1 / added == pytest.approx([2 * fitted.variance / (1000 * 3.0**2)])

    wanted = variance / 4
    limits = Limits(np.inf, np.inf, np.inf)
    squares = squared_amplitudes(
        information, information.of_sinusoid(0.5)[0][None] / 2, np.ones(1), wanted, limits
    )
    assert squares == pytest.approx(2 * fitted.variance / 1000 * 3 / variance, rel=1e-3)


def test_over_a_long_time_the_information_is_the_papers_equation_17(model):
    estimate, samples = plausible_models(model, model.modes())[0], 40_000
    information, root = Information(estimate, H * samples), estimate.information_root

    def sensitivities(hz):
        """Give F_u and F_e, by finite differences of G and H."""

        def responses(theta):
            a, (b,), c, _ = estimate.orders.split(theta, 1)
            return np.array([signal.freqz(top, a, hz, fs=1 / H)[1] for top in (b, c)]).T

        return (
            differences(responses, model.parameters, 1e-7)
            / responses(model.parameters)[:, 1:].T[..., None]
        )

    F_u = sensitivities([0.6])[0]
    probed = samples / (2 * estimate.noise_variance) * (F_u.conj().T @ F_u).real * 3.0**2
    F_e = sensitivities((np.arange(4000) + 0.5) / 4000 / (2 * H))[1]
    ambient = samples * (F_e.conj().T @ F_e).real / 4000 + root.T @ root
    line = information.of_probe(Multisine([0.6], [3.0], [1.0]))
    for found, expected in ((line, probed), (information.ambient, ambient)):
        error = root.T @ found @ root - expected
        assert np.linalg.norm(error) < 0.01 * np.linalg.norm(expected)


def test_the_output_keeps_to_its_limits(model):
    wanted = model.modes().damping_std[0] / 2
    free = probing.design(model, wanted, 120)
    for name, share, measure in (
        ("swing", 0.6, lambda y: np.abs(y - 7).max()),
        ("output_power", 0.3, np.var),
    ):
        limit = share * getattr(free, name)
        try:
            limited = probing.design(model, wanted, 120, **{f"max_{name}": limit})
        except probing.UnreachableError as error:
            limited = error.best
        assert measure(record(then=free)["y"][1200:]) > limit
        assert 0.5 * limit < measure(record(then=limited)["y"][1200:]) < 1.1 * limit


def test_detuning_takes_the_products_of_a_nonlinearity_off_the_probe():
    rng, time = np.random.default_rng(0), np.arange(0, 1000, 0.05)
    periodic = Multisine.flat(1, rng)

    def distortion(probe):
        waves = np.exp(2j * np.pi * np.outer(time, probe.frequencies_hz))
        return np.mean(np.abs(probe(time) ** 2 @ waves) ** 2)

    assert distortion(periodic.detuned(rng)) < 0.1 * distortion(periodic)


def test_a_design_keeps_its_promise_with_less_power_than_a_flat_probe(model):
    wanted = model.modes().damping_std[0] / 2
    design = probing.design(model, wanted, 120)
    assert design.damping_std == pytest.approx([wanted], rel=1e-3)
    assert np.abs(design.probe.frequencies_hz[design.probe.amplitudes.argmax()] - 0.637) < 0.05
    assert design.power < 0.5 * 15  # the first probe would need three times its own
    found = [fit(record(seed, then=design)).modes().damping_ratio[0] for seed in range(150)]
    assert np.sqrt(np.mean((found - DAMPING[0]) ** 2)) == pytest.approx(wanted, rel=0.25)


def test_each_mode_gets_its_bound_and_the_output_weight_spares_the_resonance(model):
    modes = model.modes()
    both = probing.design(model, modes.damping_std / [2, 3], 120, modes=modes)
    assert (both.damping_std <= 1.001 * modes.damping_std / [2, 3]).all()

    def output_power(design):
        return signal.lfilter(B, A, design.probe(H * np.arange(1200))).var()

    plain, weighted = (
        probing.design(
            model, modes.damping_std[0] / 2, 120, weights=c, frequencies_hz=np.arange(1, 31) / 10
        )
        for c in ((1, 0), (0, 1))
    )
    assert plain.power < weighted.power
    assert output_power(weighted) < output_power(plain)


def test_limits_hold_and_an_unreachable_bound_says_what_would_do(model):
    wanted = model.modes().damping_std[0] / 2
    free = probing.design(model, wanted, 120)
    line = free.probe.amplitudes.max() * 0.8
    assert probing.design(model, wanted, 120, max_line=line).probe.amplitudes.max() <= line * 1.0001
    with pytest.raises(probing.UnreachableError, match="would take about") as caught:
        probing.design(model, wanted, 120, max_peak=free.peak / 3)
    best = caught.value.best
    assert np.abs(best.probe(np.arange(0, 120, 0.01))).max() <= free.peak / 3
    assert wanted < best.damping_std[0] < 2 * wanted
    longer = 1.3 * float(str(caught.value).split()[-2])
    assert probing.design(model, wanted, longer, max_peak=free.peak / 3).peak <= free.peak / 3


def test_a_bound_that_is_met_needs_no_probe(model):
    for share, words in ((1.1, "already meets"), (1.02, "ambient data will do")):
        design = probing.design(model, share * model.modes().damping_std[0], 600)
        assert design.power == 0
        assert words in str(design)


def test_low_peak_phases():
    rng, time = np.random.default_rng(0), np.arange(0, 10, 0.002)
    tuned = Multisine.flat(1, rng).with_low_peak(10, rng)(time)
    assert np.abs(tuned).max() / tuned.std() < 1.9  # random phases give about 2.8


def test_two_fits_combine_to_the_smaller_covariance():
    first, second = fit(record(1)), fit(record(2))
    weights = [np.linalg.inv(each.covariance) for each in (first, second)]
    both = first.combined(second)
    assert both.covariance == pytest.approx(np.linalg.inv(sum(weights)), rel=1e-6)
    mean = both.covariance @ (weights[0] @ first.parameters + weights[1] @ second.parameters)
    assert both.parameters == pytest.approx(mean)


def test_armax_is_a_method_of_estimate():
    found = identify.estimate(record(), "armax", inputs="u")
    assert found.modes.eigenvalues == pytest.approx(POLES, abs=0.1)
    with pytest.raises(InputError, match="Only the method armax"):
        identify.estimate(record(), inputs="u")


def test_the_command_writes_the_waveform_that_it_describes(cli, tmp_path):
    record().save(tmp_path / "run.h5")
    flags = [
        "--input",
        "u",
        "--output",
        "y",
        "--damping-std",
        "0.0005",
        "-o",
        "probe.csv",
        "--json",
    ]
    told = json.loads(cli("probe", "run.h5", *flags).stdout)
    assert told["modes"][0]["damping_std"] == pytest.approx(0.0005, rel=1e-3)
    written = Recording.load(tmp_path / "probe.csv")
    lines = Multisine(*np.transpose([list(line.values()) for line in told["lines"]]))
    assert written["probe"] == pytest.approx(lines(written.time), abs=1e-8)


def test_the_kundur_study(drawn):
    result = harness.run("kundur_hvdc_probing", 1)
    metrics = result.metrics
    assert metrics["probe_power_ratio"] <= 0.1
    assert result.published["probe_power_ratio"] == "0.1"
    assert f"gives {100 * metrics['damping_optimal']:.2f} %" in result.finding
    assert drawn(result) == 4
    assert (
        abs(metrics["damping_optimal"] - metrics["damping_true"])
        < 4 * metrics["variance_verified"] ** 0.5
        < 0.002
    )


def test_the_nordic_study_in_short():
    result = harness.run("nordic44_probing", 1, seconds=200, unprobed=False)
    metrics = result.metrics
    assert result.finding.startswith("The weakest mode has 1.00 % damping.")
    assert result.published["probe_power_ratio"] == "0.82"
    assert metrics["damping_optimal"] == pytest.approx(metrics["damping_true"], abs=0.002)
    assert metrics["probe_power_ratio"] < 1


def test_the_68_bus_study_finds_its_mode_from_the_data():
    metrics = harness.run("ieee68_probing", 1, base=False).metrics
    assert metrics["damping_optimal"] == pytest.approx(metrics["damping_true"], abs=0.005)
    assert metrics["variance_verified"] < 2 * metrics["variance_asked"]
