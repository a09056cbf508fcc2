"""The matrix of a table: from its parameter, or from a text file or a MAT file."""

import hashlib
import io
import re
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from harness.arrays import Floats
from harness.compiler.instantiation.context import Context, Environment
from harness.compiler.instantiation.elements import lookup
from harness.compiler.instantiation.errors import RuleError, unsupported
from harness.compiler.instantiation.values import Value
from harness.compiler.syntax import tree
from harness.compiler.syntax.parser import parse_name
from harness.files import MAX_TEXT_BYTES

_NO_NAME = ("NoName", "")
_HEADER = re.compile(
    r"^[ \t]*(?:double|float)[ \t]+([^\s(]+)[ \t]*\([ \t]*(\d{1,9})[ \t]*,[ \t]*(\d{1,9})[ \t]*\)",
    re.MULTILINE,
)
_SEPARATORS = re.compile(r"[\s,;]+")


def matrix_of(env: Environment, file: Value, name: Value, given: Value) -> Floats:
    """Give the numbers of a table. The parameters that they follow from can no longer be set."""
    evaluated = env.context.parameters.evaluated
    file, name = evaluated(file, "the file of a table"), evaluated(name, "the name of a table")
    if file.strip() not in _NO_NAME:
        matrix = _read(env.context, _find(env.context, file), name)
    elif name.strip() not in _NO_NAME:
        raise unsupported(f"the table {name} from the C function usertab")
    else:
        matrix = np.array(evaluated(given, "each number of a table"), dtype=float)
    if len(matrix) < 1 or matrix.shape[1] < 2:
        raise RuleError(f"a table needs a row and two columns, but is {list(matrix.shape)}")
    if not np.isfinite(matrix).all():
        raise RuleError("a table holds a number that is not finite")
    return matrix


def full_path_name(env: Environment, _place: tree.Place, name: Value) -> str:
    """Give the file that a name or an address means, as ``loadResource`` needs it."""
    return str(_find(env.context, env.context.parameters.evaluated(name, "the name of a file")))


def _find(context: Context, name: str) -> Path:
    """Resolve an address (13.5). A relative name is tried beside the model, and then here."""
    scheme, _, address = name.partition("://")
    assert context.root.of is not None
    place = context.root.of.definition.place
    if scheme.lower() == "modelica":
        package, _, inside = unquote(address).partition("/")
        library, *enclosing = package.split(".")
        top = Path(lookup.find_class(context.top, parse_name(library), place).definition.place.file)
        return top.parent.joinpath(*enclosing, inside).absolute()
    if scheme.lower() == "file":
        return Path(unquote(address)).absolute()
    beside = Path(place.file).parent / name
    return (beside if beside.is_file() else Path(name)).absolute()


def _read(context: Context, path: Path, name: str) -> Floats:
    if path.suffix.lower() == ".csv":
        raise unsupported(f"a table in a CSV file ({path})")
    try:
        if not path.is_file():
            raise RuleError(f"the file {path} of the table {name} is not there")
        if path.stat().st_size > MAX_TEXT_BYTES:
            raise unsupported(f"a table file of more than {MAX_TEXT_BYTES >> 20} MiB ({path})")
        content = path.read_bytes()
    except OSError as error:
        raise RuleError(f"the file {path} cannot be read: {error.strerror}") from None
    context.files[str(path)] = hashlib.sha256(content).hexdigest()
    read = _from_mat if path.suffix.lower() == ".mat" else _from_text
    try:
        matrix = read(content, name)
    except ValueError as error:
        raise RuleError(f"the table {name} in {path} cannot be read: {error}") from None
    if matrix is None:
        raise RuleError(f"there is no table {name} in {path}")
    return matrix


def _from_text(content: bytes, name: str) -> Floats | None:
    text = content.decode("utf-8-sig", errors="replace")
    if not text.startswith("#1"):
        raise ValueError("the file does not begin with #1")
    _, *parts = _HEADER.split(re.sub("#.*", "", text))
    for found, rows, columns, body in zip(*[iter(parts)] * 4, strict=True):
        if found == name:
            numbers = [float(word) for word in _SEPARATORS.split(body) if word]
            if len(numbers) != int(rows) * int(columns):
                raise ValueError(f"it has {len(numbers)} numbers, not {rows} times {columns}")
            return np.reshape(numbers, (int(rows), int(columns)))
    return None


def _from_mat(content: bytes, name: str) -> Floats | None:
    """Read a matrix, which may be a field of a structure, as in ``data.curve``."""
    from scipy.io import loadmat

    top, *fields = name.split(".")
    try:
        found = loadmat(io.BytesIO(content), variable_names=[top]).get(top)
    except NotImplementedError:
        raise unsupported("a table in a MAT file of version 7.3 (save it with -v7)") from None
    except Exception:  # scipy raises a dozen kinds
        raise ValueError("this is no MAT file, or a damaged one") from None
    for field in fields:
        if found is None or found.size != 1 or field not in (found.dtype.names or ()):
            return None
        found = found[field].item()
    if found is None:
        return None
    if not isinstance(found, np.ndarray) or found.dtype.kind not in "fiu" or found.ndim != 2:
        raise ValueError("it is no matrix of real numbers")
    return found.astype(float)
