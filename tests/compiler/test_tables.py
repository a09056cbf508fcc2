"""The standard library's tables, against scipy's interpolators."""

import warnings

import numpy as np
import pytest
from scipy import interpolate, io

import harness

pytestmark = pytest.mark.filterwarnings("ignore:.*does not start at rest")

X, Y = np.array([0.1, 0.4, 0.5, 0.9, 1.3, 1.4]), np.array([1, 2, 2, -1, -1.5, 3])
GRID = np.array([[0, 0.1, 0.5, 1.2], [-0.2, 1, 3, 5], [0.6, 2, -4, 6], [1, 0, 1, 7]])
LARGE = np.c_[np.linspace(-1, 3, 5000), np.random.default_rng(1).normal(size=5000)]
HEAD = """import Modelica.Blocks.Tables.*;
  import Modelica.Blocks.Sources.CombiTimeTable;
  import S = Modelica.Blocks.Types.Smoothness;
  import E = Modelica.Blocks.Types.Extrapolation;
"""


def written(matrix):
    return "[" + "; ".join(", ".join(map(repr, row)) for row in np.array(matrix).tolist()) + "]"


TABLES = f"""model M
  {HEAD}
  parameter Real points[:, 2] = {written(np.c_[X, Y])};
  parameter Real shift = 0;
  Real u = time - 0.4013;
  input Real v(start=0.7);
  CombiTable1Ds linear(table=points, u=u);
  CombiTable1Ds held(table=points, u=u, smoothness=S.ConstantSegments, extrapolation=E.HoldLastPoint);
  CombiTable1Ds periodic(table=points, u=u, extrapolation=E.Periodic);
  CombiTable1Ds akima(table=points, u=u, smoothness=S.ContinuousDerivative);
  CombiTable1Ds makima(table=points, u=u, smoothness=S.ModifiedContinuousDerivative);
  CombiTable1Ds butland(table=points, u=u, smoothness=S.MonotoneContinuousDerivative1);
  CombiTable1Ds steffen(table=[0, 0; 0.3, 0.09; 0.8, 0.64; 1, 1; 2, 4], u=u, smoothness=S.MonotoneContinuousDerivative2);
  CombiTable1Dv text(tableOnFile=true, fileName="data.txt", tableName="second", columns={{3, 2}}, u={{u, 2*u}});
  CombiTable1Ds large(tableOnFile=true, fileName=Modelica.Utilities.Files.loadResource("modelica://M/data.mat"), tableName="s.large", u=u);
  CombiTable2Ds surface(table={written(GRID)}, u1=u, u2=v);
  CombiTimeTable pulses(table=[0, 0; 0.1, 0; 0.1, 500; 0.102, 500; 0.102, 0; 0.3, 0], extrapolation=E.Periodic, timeEvents=Modelica.Blocks.Types.TimeEvents.AtDiscontinuities, startTime=0.5, shiftTime=shift);
  CombiTimeTable minutes(table=[0, 1; 0.005, 2; 0.02, 4], smoothness=S.ConstantSegments, extrapolation=E.HoldLastPoint, timeScale=60, offset={{10}});
  CombiTable1Ds bounded(table=[0, 0; 3, 3], u=time, extrapolation=E.NoExtrapolation);
  Real area(start=0, fixed=true);
  Real slope = der(akima.y[1]);
  output Real height = surface.y;
equation
  der(area) = pulses.y[1];
end M;"""


@pytest.fixture(scope="module")
def tables(shared, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    (folder / "M.mo").write_text(TABLES)
    (folder / "data.txt").write_text(
        "#1\ndouble first(1,2)\n0 0\nfloat second(2, 3) # a comment\n0, 1;\t5\n2 3 +1.e0\n"
    )
    io.savemat(folder / "data.mat", {"s": {"large": LARGE}})

    def make(parameters=None, **options):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*does not start at rest")
            return harness.Plant(
                folder / "M.mo", parameters, libraries=[shared("modelica")], **options
            )

    return make


def test_each_kind_of_interpolation(tables):
    run = harness.simulate(tables(), 2.4, channels=["*.y[*", "height", "slope"])
    u = run.time - 0.4013
    inside, akima = np.clip(u, X[0], X[-1]), interpolate.Akima1DInterpolator(X, Y)
    makima = interpolate.Akima1DInterpolator(X, Y, method="makima")
    surface = interpolate.RegularGridInterpolator(
        (GRID[1:, 0], GRID[0, 1:]), GRID[1:, 1:], bounds_error=False, fill_value=None
    )
    expected = {
        "linear.y[1]": interpolate.make_interp_spline(X, Y, k=1)(u),
        "held.y[1]": Y[np.searchsorted(X, inside, "right") - 1],
        "periodic.y[1]": np.interp((u - 0.1) % 1.3 + 0.1, X, Y),
        "akima.y[1]": akima(inside) + akima(inside, 1) * (u - inside),
        "slope": akima(inside, 1),
        "makima.y[1]": makima(inside) + makima(inside, 1) * (u - inside),
        "text.y[1]": 5 - 2 * u,
        "text.y[2]": 1 + 2 * u,
        "large.y[1]": np.interp(u, *LARGE.T),
        "height": surface((u, 0.7)),
    }
    for name, values in expected.items():
        assert run[name] == pytest.approx(values, abs=1e-9), name
    # Away from the ends, the one is scipy's PCHIP, and the other is exact for a parabola.
    middle = (u > 0.4) & (u < 1)
    pchip = interpolate.PchipInterpolator(X, Y)
    assert run["butland.y[1]"][middle] == pytest.approx(pchip(u[middle]), abs=1e-9)
    assert run["steffen.y[1]"][middle] == pytest.approx(u[middle] ** 2, abs=1e-9)


@pytest.mark.parametrize("interface", ["cosimulation", "exchange"])
def test_a_time_table_makes_its_events(tables, interface):
    plant = tables({"shift": 0.007}, interface=interface)
    run = harness.simulate(plant, 1.5, dt=0.1, channels=["area", "minutes.y*"])
    assert run["area"] == pytest.approx([0] * 8 + [1] * 3 + [2] * 3 + [3] * 2, abs=1e-6)
    assert run["minutes.y[1]"].tolist() == [11] * 3 + [12] * 9 + [14] * 4


def test_a_table_has_its_slope_in_a_linearization(tables):
    share = (-0.4013 + 0.2) / 0.8
    slope = ((1 - share) * (5 - 3) + share * (6 + 4)) / 0.7
    assert tables().linearize(inputs=["v"], outputs=["height"]).D[0] == pytest.approx([slope])


def test_no_extrapolation_stops_a_run(tables):
    harness.simulate(tables(), 3)
    with pytest.raises(harness.SimulationError, match=r"3\.02 is outside the table of bounded"):
        harness.simulate(tables(), 4)


def test_a_changed_file_or_one_in_another_folder_is_read_again(modelica, shared):
    table = 'CombiTable1Ds t(u=0, tableOnFile=true, fileName="da" + "ta", tableName="a");'
    for folder, value in (("here", 3), ("here", 4), ("there", 5)):
        model = modelica(f"model M {HEAD} {table} end M;", f"{folder}/M.mo")
        modelica(f"#1\ndouble a(1,2)\n0 {value}", f"{folder}/data")
        plant = harness.Plant(model, libraries=[shared("modelica")])
        assert plant.start_values("t.y*") == {"t.y[1]": value}


ON_FILE = 'CombiTable1Ds t(u=time, tableOnFile=true, fileName="{}", tableName="{}")'


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ("CombiTable1Ds t(u=time, table=[0, 1; 2, 1; 1, 0])", "must rise, but 1 follows 2"),
        ("CombiTable1Ds t(u=time, table=[0, 1], columns={3})", "no column 3"),
        (
            "CombiTable2Ds t(u1=time, u2=0, table=[0, 1; 2, 1], smoothness=S.ContinuousDerivative)",
            "two dimensions with a continuous derivative",
        ),
        (ON_FILE.format("none.txt", "a"), "none.txt of the table a is not there"),
        (ON_FILE.format("short.txt", "a"), "3 numbers, not 2 times 2"),
        (ON_FILE.format("short.txt", "b"), "no table b in"),
        (ON_FILE.format("junk.mat", "a"), "no MAT file"),
    ],
)
def test_a_bad_table_is_refused(modelica, shared, declaration, message):
    modelica("#1\ndouble a(2,2)\n0 1 2", "short.txt")
    modelica("junk", "junk.mat")
    with pytest.raises(harness.ModelError, match=message):
        harness.build(
            modelica(f"model M {HEAD} {declaration}; end M;"), libraries=[shared("modelica")]
        )
