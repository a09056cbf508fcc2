"""Parsing, instantiating and flattening, by rumoca; and its errors, given a file and a line."""

import json
import re
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from harness.errors import ModelError
from harness.export.builtin.modifiers import nested
from harness.export.source import LIBRARY, Source, code_only

Node = dict[str, Any]

SCHEMA = 43
PADDING = "harness_padding"
"""Name of the variables that are added to a model with too many equations."""

_TOP = "HarnessTopLevel"

# What the subset lacks, by the words that give it away, for the errors that come with no place.
_OUTSIDE = {
    r"\bwhile\b": "a while loop",
    r"\bbreak\b": "break",
    r"\breturn\b": "return",
    r"\bwhen\b": "a when-clause",
    r"\bstream\b": "a stream variable",
    r"\boperator\b|\bComplex\b": "an operator record",
    r"\bexternal\b": "an external function",
    r"\binitial\s+algorithm\b": "an initial algorithm",
    r"\binitial(?=\s*\()": "the operator initial",
    r"\b(delay|sample|pre|reinit|edge|change|spatialDistribution)(?=\s*\()": "the operator {}",
    r"\bder\s*\((?!\s*[\w.']+\s*(\[[^\]]*\][\w.]*)*\s*\))": "der of an expression",
}


def outside_subset(what: str, place: str) -> ModelError:
    """Make the error for valid Modelica that this compiler does not take."""
    return ModelError(f"{place}: {what} is outside the subset of the built-in compiler.")


@dataclass(frozen=True)
class Dae:
    """rumoca's flat model, with the text that its spans point into."""

    storage: Node
    files: Mapping[int, tuple[str, bytes]]
    missing_equations: int

    def place(self, provenance: Node) -> str:
        """Give ``file:line``."""
        name, text = self.before(provenance)
        return f"{name}:{text.count(chr(10)) + 1}"

    def before(self, provenance: Node) -> tuple[str, str]:
        """Give the name of the file, and its text up to the place."""
        name, text = self.files.get(provenance["span"]["source"], ("the model", b""))
        return name, text[: provenance["span"]["start"]].decode(errors="replace")


def parse(source: Source) -> Dae:
    """Give the flat form of a class. An unbalanced one is padded, so that it can be diagnosed."""
    with TemporaryDirectory(prefix="harness-parse-") as scratch:
        # rumoca reads UTF-8 only, and the neighbours of any file that it is given: it gets copies.
        roots, originals = _copy(source, Path(scratch))
        answer = _run(source, roots, "")
        balance = re.search(r"unbalanced model.*balance = (-?\d+)", answer.get("error", ""))
        surplus = int(balance[1]) if balance else 0
        if surplus > 0:
            answer = _run(source, roots, f"Real {PADDING}[{surplus}];")
        elif surplus < 0:
            answer = _run(source, roots, f"equation zeros({-surplus})*1.0 = zeros({-surplus})*1.0;")
    if "error" in answer:
        raise _explain(answer["error"], source, originals)
    if answer["schema_version"] != SCHEMA:
        raise ModelError("This version of rumoca is not supported. Install rumoca==0.10.2.")
    files = {
        key: (originals.get(name, name), text.encode())
        for key, name, text in answer["source_map"]["files"]
    }
    return Dae(answer["storage"], files, max(-surplus, 0))


def _copy(source: Source, scratch: Path) -> tuple[list[str], dict[str, str]]:
    """Give the folders and files for rumoca to load, and the user's name for each copy."""
    if source.root is None:
        return [str(LIBRARY)], {}
    top = scratch / ("model.mo" if source.root.is_file() else source.name.partition(".")[0])
    originals = {}
    for path, text in source.texts.items():
        copy = top / path.relative_to(source.root)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(nested(text, str(path)), encoding="utf-8", newline="\n")
        originals[str(copy)] = str(path)
    uses_library = any("GridHarness" in text for text in source.texts.values())
    library = [str(LIBRARY)] if uses_library and top.name != LIBRARY.name else []
    return [*library, str(top)], originals


def _run(source: Source, roots: list[str], padding: str) -> Node:
    # rumoca loads only those roots that this text names.
    library = "import GridHarness;" if str(LIBRARY) in roots else ""
    text = nested(f"model {_TOP} {library} {source.extends()} {padding} end {_TOP};", source.label)
    seconds = 60 + sum(map(len, source.texts.values())) / 2000
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("rumoca_worker.py"))],
            input=json.dumps({"roots": roots, "text": text, "model": _TOP}).encode(),
            capture_output=True,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return {"error": f"it is too large: flattening did not end within {seconds:.0f} s"}
    if done.returncode or not done.stdout:
        last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return {"error": f"the Modelica front end crashed on it ({last or done.returncode})"}
    answer: Node = json.loads(done.stdout)
    return answer


def _explain(message: str, source: Source, originals: Mapping[str, str]) -> ModelError:
    if syntax_error := _syntax_error(source):
        return syntax_error
    for copy, original in originals.items():
        message = message.replace(copy, original)
    message = message.partition("\nRelated failures")[0].partition("]; ")[0]
    message = re.sub(rf"^.*?{_TOP} (could not be compiled|failed in \w+): ", "", message)
    message = message.replace(_TOP, source.name)
    if placed := re.search(r" \[(.+?:\d+):\d+\]?$", message):
        return ModelError(f"{placed[1]}: {message[: placed.start()]}.")
    if "model algorithm" in message:
        for text, path in zip(source.texts.values(), source.texts, strict=True):
            code = re.sub(
                r"\bfunction\s+(\w+).*?\bend\s+\1\b",
                lambda f: "\n" * f[0].count("\n"),
                code_only(text),
                flags=re.DOTALL,
            )
            if section := re.search(r"\balgorithm\b", code):
                line = code.count("\n", 0, section.start()) + 1
                return outside_subset(
                    "this algorithm section (move it to a function)", f"{path}:{line}"
                )
    if "unsupported" in message or "operator" in message or "Complex" in message:
        for pattern, what in _OUTSIDE.items():
            if found := _search(source, pattern):
                return outside_subset(what.format(found[1]), found[0])
    for quoted in re.findall(r"['`]([\w.]+)(?:\[[^\]]*\])?['`]", message):
        for name in (quoted, quoted.rpartition(".")[2]):
            if found := _search(source, rf"(?<!\w){re.escape(name)}\b"):
                if name.startswith("Modelica."):
                    return outside_subset(f"the Modelica Standard Library ({name})", found[0])
                return ModelError(f"{found[0]}: {message}.")
    return ModelError(f"{source.root or source.name}: {message}.")


def _syntax_error(source: Source) -> ModelError | None:
    import rumoca

    for path, text in source.texts.items():
        for diagnostic in rumoca.validate_source(text):
            if diagnostic.rule == "syntax-error":
                what = re.search(r"\N{MULTIPLICATION SIGN} (.*)", diagnostic.message)
                line = re.search(r"\[.*?:(\d+):\d+\]", diagnostic.message)
                return ModelError(
                    f"{path}:{line[1] if line else diagnostic.line}: syntax error"
                    + (f" near here: {what[1]}." if what else ".")
                )
    return None


def _search(source: Source, pattern: str) -> tuple[str, str] | None:
    """Give the place and the text of the first match in the user's code."""
    for path, text in source.texts.items():
        if found := re.search(pattern, code := code_only(text)):
            return f"{path}:{code.count(chr(10), 0, found.start()) + 1}", found[0]
    return None
