"""Seeded mutations of our own library. The parser may refuse them, but never crashes or hangs."""

import os
import random
import re
import time

import pytest

from harness.compiler.syntax import tree
from harness.compiler.syntax.lexer import KEYWORDS
from harness.compiler.syntax.parser import parse
from harness.errors import ModelError
from harness.export.source import LIBRARY
from harness.files import read_text

SEEDS = range(200 if os.environ.get("HARNESS_SLOW_TESTS") else 4)
MUTANTS = 250
LONGEST = 8000
"""In characters. The longer files are the networks, which only repeat themselves."""

PIECES = [
    *sorted(KEYWORDS),
    *"()[]{},;:.=+-*/^<>'\"\\\n\0ä²",
    *(":=", ".*", "/*", "*/", "//", "1e", "1e999", "9" * 5000, "(" * 300),
]


@pytest.fixture(scope="module")
def originals():
    texts = map(read_text, sorted(LIBRARY.rglob("*.mo")))
    return [re.findall(r"(?s)\w+|\s+|.", text) for text in texts if len(text) < LONGEST]


def mutated(words, generator):
    words = list(words)
    for _ in range(generator.randint(1, 3)):
        at, other = generator.randrange(len(words) + 1), generator.randrange(len(words) + 1)
        piece, span = f" {generator.choice(PIECES)} ", generator.randint(1, 6)
        removed, added = generator.choice(
            [(span, []), (0, [piece]), (1, [piece]), (0, words[other : other + span])]
        )
        words[at : at + removed] = added
    return "".join(words[: generator.randrange(len(words))] if generator.random() < 0.1 else words)


def read_annotations(element):
    if getattr(element, "annotation", None):
        element.annotation()
    if isinstance(element, tree.Class) and isinstance(element.body, tree.Composition):
        for inner in element.body.elements:
            read_annotations(inner)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mutant_is_parsed_or_refused_with_a_place(originals, seed):
    generator, refusals = random.Random(seed), []
    for _ in range(MUTANTS):
        text, began = mutated(generator.choice(originals), generator), time.process_time()
        try:
            for each in parse(text, "M.mo").classes:
                read_annotations(each)
        except ModelError as error:
            refusals.append((str(error), text.count("\n") + 1))
        assert time.process_time() - began < 2
    assert 0 < len(refusals) < MUTANTS
    for message, lines in refusals:
        assert 1 <= int(re.fullmatch(r"M\.mo:(\d+): .{10,200}\.", message)[1]) <= lines
