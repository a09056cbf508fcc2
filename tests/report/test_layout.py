"""A report leads with its finding and its figure, and gives metrics plain labels and few digits."""

import pytest

import harness
from harness.report.page import number


def test_the_figure_comes_before_any_table_and_a_long_table_is_folded(tmp_path):
    rows = {"Short": [["1"]] * 12, "Long": [["1"]] * 13}
    harness.Result(
        {"hz_inter_area": 0.6234567, "no_label": 1},
        figures={"swing": lambda figure: figure.subplots().plot([0, 1])},
        tables={title: harness.Table(["n"], each) for title, each in rows.items()},
        labels={"hz_*": "Frequency of the * mode (Hz)", "absent": "Of no metric"},
    ).save(tmp_path)
    page = harness.write_report(tmp_path).read_text(encoding="utf-8")
    assert page.index('class="finding') < page.index("<img") < page.index("<table")
    assert "<summary><h3>Long</h3> 13 rows" in page
    assert "<summary><h3>Short" not in page
    assert "Frequency of the inter area mode (Hz) = 0.6235, no label = 1." in page
    assert ">hz_inter_area<" in page


@pytest.mark.parametrize(
    ("value", "error", "written"),
    [
        (0.0148532, float("nan"), "0.01485"),
        (0.6234567, 0.00012, "0.62346"),
        (0.1458, 0.015, "0.146"),
        (123456.7, float("nan"), "123457"),
        (921923, 5, "921923"),
        (float("nan"), 1, "-"),
    ],
)
def test_digits(value, error, written):
    assert number(value, error) == written
