"""No package uses a private (underscore) member of another.

A package is a folder or a module directly under ``harness/``, and ``experiments/`` is one more. The
types of objects are not known here, so a private name counts as a package's own if it defines one
of that name.
"""

import ast
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[2]
# These are public in spite of their underscore: os._exit, and the members of a named tuple.
DOCUMENTED_BY_PYTHON = {"_exit", "_asdict", "_field_defaults", "_fields", "_make", "_replace"}
# Results in many packages define this hook of Tabular, but only its owner calls it on another object.
HOOK_OWNERS = {"_columns": "harness.tables"}


def is_private(name):
    """Python's special names, and Jupyter's such as _repr_html_, end in an underscore too."""
    return name.startswith("_") and not name.endswith("_") and name not in DOCUMENTED_BY_PYTHON


def is_on_itself(attribute):
    return isinstance(attribute.value, ast.Name) and attribute.value.id in ("self", "cls")


def package_of(module):
    parts = module.split(".")
    return ".".join(parts[:2]) if parts[0] == "harness" else parts[0]


def defined_name(node):
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        return node.name
    if isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name):
        return node.target.id
    if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and is_on_itself(node):
        return node.attr
    return None


def private_imports(node, package):
    """Give the private names that an import takes from another package."""
    source = node.module or ""
    if not source.startswith("harness") or package_of(source) == package:
        return []
    return list(filter(is_private, [*source.split("."), *(alias.name for alias in node.names)]))


def foreign_uses(texts):
    """List each use of another package's private name, given the text of each module by name."""
    own, members, found = defaultdict(set), [], []
    for module, text in texts.items():
        package = package_of(module)
        for node in ast.walk(ast.parse(text)):
            own[package].add(defined_name(node))
            if isinstance(node, ast.ImportFrom):
                found += [(module, node.lineno, name) for name in private_imports(node, package)]
            elif isinstance(node, ast.Attribute) and is_private(node.attr):
                members.append((module, node))
    for module, node in members:
        package = package_of(module)
        is_foreign_hook = HOOK_OWNERS.get(node.attr, package) != package and not is_on_itself(node)
        if node.attr not in own[package] or is_foreign_hook:
            found.append((module, node.lineno, node.attr))
    return [f"{module}:{line} {name}" for module, line, name in sorted(found)]


def test_no_package_uses_a_private_member_of_another():
    texts = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
        for folder in ("harness", "experiments")
        for path in (ROOT / folder).rglob("*.py")
    }
    assert "harness.cosim.plant" in texts
    assert foreign_uses(texts) == []


def test_each_kind_of_foreign_use_is_found():
    texts = {
        "harness.cosim.plant": "class Plant:\n    def __init__(self): self._setup = 1",
        "harness.cosim.sweeps": "from harness.cosim.plant import _hint\nplant._setup",
        "harness.study.checks": "plant._setup\nplant._setup = 2\nrow._replace(a=1)",
        "harness.identify.result": "def _columns(self):\n    return self.modes._columns()",
        "experiments.demo": "import _probing\nfrom harness.cosim.plant import _hint",
    }
    assert foreign_uses(texts) == [
        "experiments.demo:2 _hint",
        "harness.identify.result:2 _columns",
        "harness.study.checks:1 _setup",
        "harness.study.checks:2 _setup",
    ]
