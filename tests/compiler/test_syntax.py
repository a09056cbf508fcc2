"""The lexer and the parser, against the grammar in the specification's appendix A."""

import time

import pytest

from harness.compiler.syntax import tree
from harness.compiler.syntax.parser import parse, parse_modification
from harness.compiler.syntax.storage import files_of
from harness.errors import ModelError
from harness.files import read_text


def value(text):
    return parse_modification(f"= {text}", "text").value


def model(text):
    return parse(f"model M {text} end M;", "M.mo").classes[0]


def shown(node):
    """Write an expression with brackets round every operation."""

    def joined(nodes):
        return ", ".join(map(shown, nodes))

    def loops(iterators):
        return "".join(f" for {each.name} in {shown(each.range)}" for each in iterators)

    match node:
        case tree.Literal():
            return repr(node.value)
        case tree.Reference():
            parts = zip(node.name.parts, node.subscripts, strict=True)
            return "." * node.name.is_global + ".".join(
                name + (f"[{joined(indices)}]" if indices else "") for name, indices in parts
            )
        case tree.Unary():
            return f"({node.operator} {shown(node.operand)})"
        case tree.Chain():
            return f"({shown(node.first)}{''.join(f' {o} {shown(x)}' for o, x in node.rest)})"
        case tree.Range():
            return f"range({joined([node.start, node.step, node.stop])})"
        case tree.Conditional():
            return f"if({joined([*(x for pair in node.branches for x in pair), node.otherwise])})"
        case tree.Call():
            named = "".join(f"; {name}={shown(x)}" for name, x in node.named)
            return (
                f"{shown(node.function)}({joined(node.positional)}{named}{loops(node.iterators)})"
            )
        case tree.PartialApplication():
            return f"partial {node.function}{[name for name, _ in node.named]}"
        case tree.Array():
            return f"{{{joined(node.elements)}{loops(node.iterators)}}}"
        case tree.Matrix():
            return f"[{'; '.join(map(joined, node.rows))}]"
        case tree.Outputs():
            return f"outputs({joined(node.targets)})"
        case tree.Subscripted():
            return f"{shown(node.array)} at [{joined(node.subscripts)}]"
    return "_" if node is None else type(node).__name__


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("a - b - c + d", "(a - b - c + d)"),
        ("a + b*c/d^e", "(a + (b * c / (d ^ e)))"),
        ("-a^2*b + c", "((- ((a ^ 2) * b)) + c)"),
        ("a .* b .^ c .- d", "((a .* (b .^ c)) .- d)"),
        ("2.*x", "(2.0 * x)"),
        ("a < -b or not c == d and e", "((a < (- b)) or ((not (c == d)) and e))"),
        ("not -a > b", "(not ((- a) > b))"),
        ("(a - b) - (c)", "((a - b) - c)"),
        ("-1:n + 1", "range((- 1), _, (n + 1))"),
        ("3:-1:1", "range(3, (- 1), 1)"),
        (
            "if a then 1 elseif b then 2 else if c then 3 else 4 + 5",
            "if(a, 1, b, 2, c, 3, (4 + 5))",
        ),
        (".A.b[1, :, end - 1].c", ".A.b[1, Colon, (End - 1)].c"),
        ("f(1, g(), k=2, h=function A.g(x=1))", "f(1, g(); k=2; h=partial A.g['x'])"),
        ("f(a == b)", "f((a == b))"),
        ("sum(x[i, j] for i in 1:2, j)", "sum(x[i, j] for i in range(1, _, 2) for j in _)"),
        ("{i for i in v}", "{i for i in v}"),
        ("[1, 2; {3}, 4]", "[1, 2; {3}, 4]"),
        ("der(x) + initial() + pure(f(x))", "(der(x) + initial() + pure(f(x)))"),
        ("(a, , b)", "outputs(a, _, b)"),
        ("(a + b)[1]", "(a + b) at [1]"),
        ("{13, 13., 13E0, .13e2, 1.3e+1, true}", "{13, 13.0, 13.0, 13.0, 13.0, True}"),
        ("1" + "0" * 30, "1e+30"),
        (r'"a\"\\\n//" /* " */ + "ä"', r"""('a"\\\n//' + 'ä')"""),
        (r"""'a.b\?'.'\'' """, r"""'a.b?'.'\''"""),
    ],
)
def test_expressions(text, meaning):
    assert shown(value(text)) == meaning


def test_components():
    a, b, c = model(
        """Real[3] a[2](each final start=1 "s") = x if on "one" + "two", b;
        protected redeclare final inner outer replaceable flow parameter input .P.T c
          constrainedby P.U(k=1) "late";"""
    ).body.elements
    assert [list(map(shown, each.dimensions)) for each in (a, b)] == [["2", "3"], ["3"]]
    assert (shown(a.modification.value), shown(a.condition), a.description) == ("x", "on", "onetwo")
    assert (b.modification, b.condition, b.prefixes) == (None, None, tree.Prefixes())
    (start,) = a.modification.arguments
    assert (start.name, start.each, start.final, start.description) == (("start",), True, True, "s")
    assert c.prefixes == tree.Prefixes(*[True] * 6)
    assert (c.connection, c.variability, c.causality) == ("flow", "parameter", "input")
    assert (str(c.type), str(c.constraint.name), c.description) == (".P.T", "P.U", "late")


def test_redeclarations():
    first, second = parse_modification(
        "(redeclare each final A a(k=1), replaceable package P = Q constrainedby R)", "text"
    ).arguments
    assert first.each
    assert first.element.prefixes == tree.Prefixes(redeclare=True, final=True)
    assert second.element.prefixes == tree.Prefixes(replaceable=True)
    assert (str(second.element.body.base), str(second.element.constraint.name)) == ("Q", "R")


def test_classes():
    short, listed, open_, derivative, extending, function, record, connector = model(
        """type T = input Real[2](unit="V"); type E = enumeration(a "first", b);
        type O = enumeration(:); function d = der(f, x, y);
        redeclare model extends B end B;
        encapsulated partial impure operator function f external "C" y[1] = g(x, 2); end f;
        operator record R operator '+' end '+'; end R; expandable connector C end C;"""
    ).body.elements
    assert (short.body.causality, len(short.body.dimensions)) == ("input", 1)
    assert (listed.body.literals, open_.body.literals) == (("a", "b"), None)
    assert derivative.body.inputs == ("x", "y")
    assert extending.body.class_extends.arguments == ()
    assert function.encapsulated
    assert function.partial
    external = function.body.external
    assert (external.language, external.function, shown(external.result)) == ("C", "g", "y[1]")
    kinds = [each.restriction for each in (function, record, *record.body.elements, connector)]
    assert kinds == ["operator function", "operator record", "operator", "expandable connector"]


def test_imports_and_selective_extension():
    body = model(
        """import A.B; import C = A.B; import A.*; import A. *; import A.{D, E};
        extends F(break x, k = break, break connect(a, b));"""
    ).body
    assert [(str(each.name), each.alias) for each in body.imports] == [
        *[("A.B", "B"), ("A.B", "C"), ("A", None), ("A", None), ("A.D", "D"), ("A.E", "E")]
    ]
    (base,) = body.elements
    assert (base.removed[0], shown(base.removed[1].right)) == ("x", "b")
    assert shown(base.modification.arguments[0].modification.value) == "break"


def test_sections():
    equations, algorithm = model(
        """equation
          initial() = b "described"; connect(a, b); assert(c, "d"); (a, b) = f(x);
          if a then elseif b then x = 1; else x = 2; end if;
          for i loop when a then elsewhen b then x = 1; end when; end for;
        initial algorithm
          x := 1; (a, , b) := f(x); f(x); while a loop break; end while; return;"""
    ).body.sections
    assert [type(each).__name__ for each in equations.body + algorithm.body] == [
        *("Equality", "Connect", "Call", "Equality", "If", "For"),
        *("Assignment", "Assignment", "Call", "While", "Return"),
    ]
    assert [(s.is_algorithm, s.is_initial) for s in (equations, algorithm)] == [
        *[(False, False), (True, True)]
    ]
    assert [len(body) for _, body in equations.body[4].branches] == [0, 1]


def test_lines_are_counted_through_comments_strings_and_annotations():
    found = model('/*\n*/ Real a "\n" annotation\n(x="\n)" /* ) */ // )\n, \')\'=1);\n Real b;')
    a, b = found.body.elements
    assert (a.place, b.place) == (("M.mo", 2), ("M.mo", 7))
    assert [each.place.line for each in a.annotation().arguments] == [4, 6]


def test_an_annotation_is_parsed_only_when_it_is_called():
    found = model("\nannotation(a = ,);")
    with pytest.raises(ModelError, match=r"M.mo:2: syntax error"):
        found.annotation()


@pytest.mark.parametrize("text", ["annotation(" + "a(" * 30 + ")" * 31, "annotation /**/ (a)"])
def test_an_annotation_that_cannot_be_skipped_is_parsed(text):
    assert model(f"{text};").annotation().arguments[0].name == ("a",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Real x = a^b^c;", r"expected brackets .*, found `\^`"),
        ("Real x = a < b < c;", "found `<`"),
        ("Real x = 1:2:3:4;", "found `:`"),
        ("Real x = 2*-3;", "expected an operand, in brackets .*, found `-`"),
        ("Real x = - -3;", "found `-`"),
        ("Real x = not not a;", "found the keyword `not`"),
        ("Real x = 1 + if a then 1 else 2;", "found the keyword `if`"),
        ("Real x = if a then 1;", "expected `else`"),
        ("Real x = f(a=1, 2);", "expected `name = value`"),
        ("Real x = f(function g(1));", "expected `name = value`"),
        ("Real x = {1, 2 for i in v};", "found the keyword `for`"),
        ("Real x = {1, 2);", r"expected `,` or `}`, found `\)`"),
        ("Real x = end;", "expected an expression"),
        ("Real x = 1e400;", "expected a number under"),
        (r'Real x "C:\data";', r"`\\d` is no escape"),
        ('Real x "open;', "to close this string"),
        ("Real x; /* open", "to close this comment"),
        ("Real 'ä';", "quoted name"),
        ("Real ä;", "found the character `ä`"),
        ("Real input;", "expected a name, found the keyword `input`"),
        ("Real x Real y;", "expected `;`, found `Real`"),
        ("Real x;;", "expected a declaration"),
        ("parameter final Real x;", "found the keyword `final`"),
        ("Real x annotation(a(b);", r"expected `,` or `\)`, found `;`"),
        ("model A end B;", "expected `end A`, found `B`"),
        ("pure model A end A;", "expected `function`"),
        ("equation x := 1;", "expected `=` in an equation, found `:=`"),
        ("equation while a loop end while;", "expected an equation"),
        ("equation for i loop end if;", "expected `end for`"),
        ("equation der(x);", "expected `=`"),
        ("algorithm x = 1;", "expected `:=` in an algorithm"),
        ("algorithm connect(a, b);", "expected a statement"),
        ("algorithm (a, b) := 1;", "expected a name"),
    ],
)
def test_syntax_errors(text, message):
    with pytest.raises(ModelError, match=rf"^M.mo:2: syntax error: .*{message}.*\.$"):
        model(f"\n{text}")


def test_other_refusals():
    with pytest.raises(ModelError, match="expected `end M`, found the end of the file"):
        parse("model M", "M.mo")
    with pytest.raises(ModelError, match="M is defined twice"):
        parse("model M end M; model M end M;", "M.mo")
    with pytest.raises(ModelError, match=r"one element of a.b cannot be modified"):
        parse_modification("(a.b[1]=2)", "text")
    with pytest.raises(ModelError, match="expected the end of the modification"):
        parse_modification("(a=1) b", "text")


@pytest.mark.parametrize(
    "text",
    [
        "annotation(a=1); Real x;",
        "equation x = 1; annotation(a=1); y = 2;",
        "Real x(start=1,);",
        "Real x[2](final each start=1);",
        "Real x(start=1 annotation(a=1));",
        "Real x[0] = {};",
        "Real x = f(1)[1];",
        "A a constrainedby B;",
        'A a(redeclare replaceable B b constrainedby B "d");',
        'model A end A "d";',
        "import .A.B;",
    ],
)
def test_slips_that_the_first_release_took_give_a_warning(text):
    (warning,) = parse(f"model M\n{text} end M;", "some/folder/M.mo").warnings
    assert warning.startswith("M.mo:2: ")


def test_an_early_annotation_loses_nothing():
    found = model("annotation(a=1); equation x = 1; annotation(b=1); y = 2;")
    assert [each.name for each in found.annotation().arguments] == [("a",), ("b",)]
    assert len(found.body.sections[0].body) == 2


NESTED = [
    ("Real x = ", "(", "1", ")", ";"),
    ("Real x = ", "f(k=", "1", ")", ";"),
    ("Real x = ", "a or b and not c < -d + e*f^g[", "1", "]", ";"),
    ("Real x = ", "[", "1", "]", ";"),
    ("Real x = ", "if a then ", "1", " else 2", ";"),
    ("Real x", "(a", "", ")", ";"),
    ("", "model A ", "", "end A;", ""),
    ("equation ", "for i loop ", "", "end for;", ""),
    ("algorithm ", "if a then ", "", "end if;", ""),
]


@pytest.mark.parametrize(("before", "opening", "core", "closing", "after"), NESTED)
def test_the_limit_of_nesting(before, opening, core, closing, after):
    model(before + opening * 190 + core + closing * 190 + after)
    for depth in (201, 5000):
        with pytest.raises(ModelError, match=r"M.mo:1: .*nest more than about 200"):
            model(before + opening * depth + core + closing * depth + after)


def test_a_deep_caller_gets_no_recursion_error():
    def from_depth(frames):
        return from_depth(frames - 1) if frames else value("(" * 190 + "1" + ")" * 190)

    with pytest.raises(ModelError, match="nest"):
        from_depth(600)


@pytest.mark.parametrize(
    ("start", "piece"),
    [
        *(("model M Real x = ", each) for each in ("a + ", "if a then 1 else ", "a.", "1", " ")),
        *(("model M ", each) for each in ("/* ", '"\\', "'\\", "annotation(", "annotation(a,()")),
        ("model M equation ", "annotation(a); x = 1;"),
        ("", "annotation(/*"),
    ],
)
def test_long_texts_take_linear_time(start, piece):
    began = time.process_time()
    with pytest.raises(ModelError, match="syntax error"):
        parse(start + piece * 30_000, "M.mo")
    assert time.process_time() - began < 5


@pytest.mark.parametrize("library", ["Modelica", "OpenIPSL", "ModelicaCompliance", "Complex.mo"])
def test_libraries_written_elsewhere(shared, library):
    for file in files_of(shared(f"modelica/{library}")):
        stored = parse(read_text(file), str(file))
        assert (len(stored.classes), stored.warnings) == (1, ())
