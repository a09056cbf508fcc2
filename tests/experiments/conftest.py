import pytest

import harness
from harness.study import experiments


@pytest.fixture(autouse=True)
def each_metric_has_a_label(monkeypatch):
    """Fails a test whose run of a shipped experiment gives a metric with no label of its own."""
    run = harness.run

    def checked(experiment, *arguments, **parameters):
        result = run(experiment, *arguments, **parameters)
        if isinstance(experiment, str) and experiment in experiments():
            assert result.labels.keys() == result.metrics.keys()
            assert len(set(result.labels.values())) == len(result.labels)
        return result

    monkeypatch.setattr(harness, "run", checked)
