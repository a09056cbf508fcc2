"""Parsing, instantiating and flattening, by rumoca, of one text made from the model's files."""

import functools
import json
import os
import re
import subprocess
import sys
from bisect import bisect_left
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness.errors import ModelError
from harness.export.builtin import namesakes
from harness.export.builtin.batches import Batches, cut
from harness.export.builtin.explanation import TOP, bisect, explain, syntax_error
from harness.export.builtin.lookup import follow
from harness.export.builtin.modifiers import Resolver
from harness.export.builtin.outline import Class, Element, Modifier, Reader
from harness.export.builtin.shaping import shaping
from harness.export.builtin.words import Words, parts, place_of, placed, read, write
from harness.export.contents import code_only
from harness.export.source import LIBRARY, Source
from harness.files import read_text

Node = dict[str, Any]

SCHEMA = 43
PADDING = "harness_padding"
"""Name of the variables that are added to a model with too many equations."""

_STAND_IN = Path(__file__).with_name("Modelica.mo")


@dataclass(frozen=True)
class Dae:
    """rumoca's flat model, with the text that its spans point into."""

    storage: Node
    text: bytes
    places: list[str]
    """Where each line of the text came from."""
    missing_equations: int
    shaping: dict[str, set[str]]

    def place(self, provenance: Node) -> str:
        """Give ``file:line``."""
        return self.places[bisect_left(self._line_ends, provenance["span"]["start"])]

    def is_initial(self, provenance: Node) -> bool:
        """Tell whether something is written in an initial section."""
        starts, initial = self._sections
        return initial[bisect_left(starts, provenance["span"]["start"])]

    @functools.cached_property
    def _line_ends(self) -> list[int]:
        return [found.start() for found in re.finditer(b"\n", self.text)]

    @functools.cached_property
    def _sections(self) -> tuple[list[int], list[bool]]:
        code = code_only(self.text.decode("latin-1"))  # so that characters count as bytes do
        found = list(re.finditer(r"\b(initial\s+)?(?:equation|algorithm)\b", code))
        return [each.start() for each in found], [False, *(bool(each[1]) for each in found)]

    def shapes_the_model(self, declared: Node) -> bool:
        """Tell whether a parameter decides which components, connections or equations there are."""
        name = parts(declared["name"])[-1]
        return name in self.shaping and self.place(declared["declaration"]) in self.shaping[name]

    def is_outer(self, declared: Node) -> bool:
        """Tell whether a variable is only another name for an inner one."""
        end = declared["declaration"]["span"]["start"]
        prefixes = self.text[self.text.rfind(b";", 0, end) + 1 : end].rpartition(b'"')[2].split()
        return b"outer" in prefixes and b"inner" not in prefixes


def tagged(node: Node | str) -> tuple[str, Any]:
    """Give the kind and the content of a node. One with no content is stored as its kind."""
    return next(iter(node.items())) if isinstance(node, dict) else (node, None)


class Frontend:
    """A class, made ready for rumoca."""

    def __init__(self, source: Source) -> None:
        resolver = Resolver()
        try:
            self._everything = _load(source)
        except ModelError as error:
            raise syntax_error(source) or error from None
        self._top = self._everything.classes[-1]
        self._top.items = resolver.resolve(self._top, Modifier()).items
        self._top.variants = []
        self._source, self._reached = source, resolver.reached
        _check_inners([self._top, *self._reached])
        self._shaping = shaping(self._reached)
        namesakes.rename(self._everything, self._reached)

    def whole(self) -> Dae:
        """Give the flat form. An unbalanced model is padded, so that it can be diagnosed."""
        text, places = write(self._everything.body())
        answer, surplus = _balanced(text)

        def fails_without(omitted: list[Words]) -> bool:
            kept = [list(words) for words in omitted]
            for words in omitted:
                words.clear()
            other, _ = _balanced(write(self._everything.body())[0])
            for words, old in zip(omitted, kept, strict=True):
                words += old
            return bool(other.get("error") == answer["error"])

        if "error" in answer:
            raise explain(
                answer["error"], self._source, places, lambda: bisect(self._reached, fails_without)
            )
        return self._dae(answer, text, places, max(-surplus, 0))

    def in_batches(self) -> tuple[list[Dae], Batches] | None:
        """Give the flat form of each batch, or nothing if there are none or rumoca rejects one."""
        batches = cut(self._everything, self._top, self._reached)
        if not batches:
            return None
        daes = []
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            answers = pool.map(_run, [text for text, _ in batches.texts])
            for answer, (text, places) in zip(answers, batches.texts, strict=True):
                if "error" in answer:
                    pool.shutdown(cancel_futures=True)
                    return None
                daes.append(self._dae(answer, text, places, 0))
        return daes, batches

    def _dae(self, answer: Node, text: str, places: list[str], missing_equations: int) -> Dae:
        if answer["schema_version"] != SCHEMA:
            raise ModelError("This version of rumoca is not supported. Install rumoca==0.10.2.")
        return Dae(answer["storage"], text.encode(), places, missing_equations, self._shaping)


def _check_inners(classes: list[Class]) -> None:
    """Refuse an outer component with no inner one. rumoca would make one, with all its defaults."""
    elements = [item for each in classes for item in each.items if isinstance(item, Element)]
    inners = {each.name for each in elements if "inner" in each.prefixes}
    for each in elements:
        if "outer" in each.prefixes and each.name not in inners:
            raise ModelError(
                f"{place_of(each.name)}: this needs an inner {each.name}, and the model has none. "
                f"Declare `inner {each.type} {each.name}` in it."
            )


def _load(source: Source) -> Class:
    """Give the nameless class that holds all others, the last of them the one to flatten."""
    name = str(source.root or source.label)
    text = f"model {TOP} {source.extends()} end {TOP};"
    top: Words = [placed(word, name) for word in read(text, name)]
    everything = Class(["package"], "")
    for words in [*_needed(source, top), top]:
        reader = Reader(words)
        within = reader.within()
        path = follow(".".join(within), everything, inherited=False) if within else [everything]
        if len(path) >= max(len(within), 1) and isinstance(package := path[-1], Class):
            # The user's files come first, and so may replace what is shipped.
            taken = {each.name for each in package.classes}
            package.items += [["public"]] if within else []
            package.items += [each for each in reader.classes(package) if each.name not in taken]
    return everything


def _needed(source: Source, top: Words) -> Iterator[Words]:
    """Read the files whose names come up, each package before what is in it."""
    files = dict.fromkeys(source.texts)
    if not (source.root and source.root.name == LIBRARY.name):
        files |= dict.fromkeys(sorted(LIBRARY.rglob("*.mo")))
    files[_STAND_IN] = None
    done: dict[Path, Words] = {}
    mentioned = {part for word in top for part in parts(word)}
    while fresh := [path for path in files if path not in done and _named(path, source, mentioned)]:
        for path in fresh:
            text = source.texts[path] if path in source.texts else read_text(path)
            done[path] = read(text, str(path))
            mentioned |= {
                part for word in set(done[path]) if word[0] != '"' for part in parts(word)
            }
    for path in sorted(
        done, key=lambda p: (p not in source.texts, len(p.parts), p.name != "package.mo", p)
    ):
        yield done[path]


def _named(path: Path, source: Source, mentioned: set[str]) -> bool:
    if source.root and path in (source.root, source.root / "package.mo"):
        return True
    if path not in source.texts and path != _STAND_IN and LIBRARY.name not in mentioned:
        return False
    return (path.parent.name if path.name == "package.mo" else path.stem) in mentioned


def _balanced(text: str) -> tuple[Node, int]:
    """Give rumoca's answer, and by how many the equations outnumber the unknowns."""
    answer = _run(text)
    balance = re.search(r"unbalanced model.*balance = (-?\d+)", answer.get("error", ""))
    if not balance:
        return answer, 0
    surplus = int(balance[1])
    zeros = f"zeros({-surplus})*1.0"
    padding = f"Real {PADDING}[{surplus}];" if surplus > 0 else f"equation {zeros} = {zeros};"
    return _run(f"{text.rpartition('end')[0]} {padding} end {TOP};"), surplus


def _run(text: str) -> Node:
    seconds = 60 + len(text) / 2000
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(Path(__file__).with_name("rumoca_worker.py"))],
            input=json.dumps({"text": text, "model": TOP}).encode(),
            capture_output=True,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return {"error": f"it is too large: flattening did not end within {seconds:.0f} s"}
    if done.returncode or not done.stdout:
        last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return {"error": f"the Modelica front end crashed on it ({last or done.returncode})"}
    answer: Node = json.loads(namesakes.unmarked(done.stdout.decode()))
    for declared in answer.get("storage", {}).get("variables", []):
        del declared["attributes"]["component_ref"]  # bulky, and of no use here
    return answer
