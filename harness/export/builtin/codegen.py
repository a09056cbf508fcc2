"""The C files of one model."""

import math
from collections.abc import Iterator
from pathlib import Path

import casadi as ca
import jinja2

from harness.errors import ModelError
from harness.export.builtin.flat import Variable
from harness.export.builtin.functions import derive
from harness.export.builtin.layout import Layout
from harness.export.builtin.reduction import ReducedModel


def generate(model: ReducedModel, layout: Layout, guid: str) -> dict[str, str]:
    """Give the name and the text of each generated file."""
    functions = derive(model, layout)
    files = {}
    for kind, group in (("hot", functions.hot), ("cold", functions.cold)):
        for function in group:
            name = function.name().replace("model_", f"model_{kind}_")
            generator = ca.CodeGenerator(name, {"with_export": False})
            generator.add(function)
            files[f"{name}.c"] = generator.dump()

    torn = {"algebraics": model.dynamics.torn, "start_unknowns": model.start.torn}
    nominals = {
        layout.first(name) + k: variable.nominal
        for name, variables in torn.items()
        for k, variable in enumerate(variables)
    }

    def rows() -> Iterator[tuple[str | None, str, str, float, float]]:
        for index, variable in enumerate(layout.slots):
            if variable is None:
                yield None, "-", "-", 0, nominals.get(index, 1)
                continue
            access = "p" if variable in layout.settable else "-"
            if variable.role == "input":
                access = "d" if variable in functions.direct_inputs else "i"
            start = 0 if access == "-" else _number(variable)
            yield variable.name, variable.type[0], access, start, variable.nominal

    environment = jinja2.Environment(trim_blocks=True, undefined=jinja2.StrictUndefined)
    environment.filters.update(string=_c_string, number=_c_number)
    template = environment.from_string(Path(__file__).with_name("model.c.jinja").read_text())
    files["model.c"] = template.render(
        guid=guid,
        model=model,
        layout=layout,
        functions=functions,
        by_name={f.name().removeprefix("model_"): f for f in functions.hot + functions.cold},
        rows=list(rows()),
    )
    return files


def _number(variable: Variable) -> float:
    if not variable.start.is_constant():
        raise ModelError(f"The default of the input {variable.name} must be a number.")
    return float(variable.start)


def _c_number(value: float) -> str:
    return repr(value) if math.isfinite(value) else repr(value).replace("inf", "INFINITY").upper()


def _c_string(text: str | None) -> str:
    """Quote any text for C. Octal escapes cannot run on, and keep trigraphs out."""
    if text is None:
        return "NULL"
    plain = set(range(32, 127)) - set(b'"\\?')
    return '"' + "".join(chr(b) if b in plain else f"\\{b:03o}" for b in text.encode()) + '"'
