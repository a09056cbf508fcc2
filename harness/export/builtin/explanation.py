"""rumoca's errors in the user's terms, with a file and a line."""

import re
from collections.abc import Callable

from harness.errors import ModelError
from harness.export.builtin.modifiers import VARIANT
from harness.export.builtin.outline import Class
from harness.export.builtin.rewrites import INDEX, UNDECIDED
from harness.export.builtin.words import Words, outside_subset, place_of
from harness.export.contents import code_only
from harness.export.source import Source

TOP = "HarnessTopLevel"
"""The class that rumoca is asked for. It extends the user's."""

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


# rumoca's reasons that come with no place, as what the user wrote.
_UNPLACED = {
    "expected Real, found Integer": "Integer values where rumoca needs Real ones (write 2.0 for 2)",
    "shape mismatch": "array sizes that do not match",
    UNDECIDED: "connect under a condition on more than scalar Boolean and Integer parameters",
    f"parameter `{INDEX}": "a subscript in connect that is more than arithmetic on scalar integers",
    "connection for-equation": "connect in a loop whose range is more than arithmetic on integers",
    "for-equation range": "a for-equation over anything but a range of integers",
    "model algorithm": "this algorithm section (move it to a function)",
    "missing source scope": "a list of outputs with one left out",
}


def explain(
    message: str, source: Source, places: list[str], culprit: Callable[[], Words]
) -> ModelError:
    """Reword an error. `places` are those of the text's lines; `culprit` searches, slowly."""
    if error := syntax_error(source):
        return error
    message = message.partition("\nRelated failures")[0].partition("]; ")[0]
    message = re.sub(rf"^.*?{TOP} (could not be compiled|failed in \w+): ", "", message)
    message = re.sub(rf"{VARIANT}\d+", "", message).replace(TOP, source.name)
    if placed := re.search(r" \[.+?:(\d+):\d+\]?$", message):
        return ModelError(f"{places[int(placed[1]) - 1]}: {message[: placed.start()]}.")
    if "unsupported" in message or "operator" in message or "Complex" in message:
        for pattern, what in _OUTSIDE.items():
            if found := _search(source, pattern):
                return outside_subset(what.format(found[1]), found[0])
    reason = next((what for words, what in _UNPLACED.items() if words in message), None)
    for quoted in [] if reason else re.findall(r"['`]([\w.]+)(?:\[[^\]]*\])?['`]", message):
        for name in (quoted, quoted.rpartition(".")[2]):
            if found := _search(source, rf"(?<!\w){re.escape(name)}\b"):
                if name.startswith("Modelica."):
                    return outside_subset(f"the Modelica Standard Library ({name})", found[0])
                return ModelError(f"{found[0]}: {message}.")
    if "too large" not in message and "crashed" not in message and (words := culprit()):
        refusal = f"the built-in compiler cannot take {reason}" if reason else message
        return ModelError(f"{place_of(*words)}: {refusal}.")
    return ModelError(f"{source.root or source.name}: {message}.")


def bisect(classes: list[Class], fails_without: Callable[[list[Words]], bool]) -> Words:
    """Find the equation or the value that an error comes from, by leaving out the others."""
    equations = [
        item
        for each in classes
        for item in each.items
        if isinstance(item, list) and item[-1][-1] == ";" and not each.short
        if "function" not in each.prefixes and item[0] not in ("import", "annotation")
    ]
    values = [
        value
        for each in classes
        for element in each.elements
        for value in element.modifier.values()
        if len(value) > 2
    ]
    suspects = list({id(each): each for each in (*values, *equations)}.values())
    if not suspects or fails_without(suspects):
        return []
    sound, failing = 0, len(suspects)
    while failing - sound > 1:
        middle = (sound + failing) // 2
        sound, failing = (sound, middle) if fails_without(suspects[middle:]) else (middle, failing)
    return suspects[sound]


def syntax_error(source: Source) -> ModelError | None:
    """Give the first syntax error in the user's files."""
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
