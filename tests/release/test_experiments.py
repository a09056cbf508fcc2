from pathlib import Path

from harness.study import experiments


def test_each_shipped_experiment_is_run_by_some_test():
    tests = "".join(path.read_text() for path in Path(__file__).parents[1].rglob("test_*.py"))
    assert [name for name in experiments() if f'harness.run("{name}"' not in tests] == []
