import pytest

from harness import InputError, locate

HEADER = "name,bus,to,voltage,phase,p,q\n"
TIE = "tie,7,8,V,A,P,Q\n"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "map.csv").write_text(text, "utf-8")
        return locate.read_map(tmp_path / "map.csv")

    return read


@pytest.mark.parametrize(
    "text",
    [
        "Q,P,Phase,Voltage,To,Bus,Name,Remarks\nQ,P,A,V,8,7,tie,new\n",
        f"{HEADER}tie,7.00E+00,8.0,V,A,P,Q\n",
        f"Voltage and phase of each PMU\n\n```\n{HEADER}{TIE},,\n```\n",
        HEADER + TIE + TIE,
    ],
)
def test_a_map_as_people_save_it(read, text):
    assert read(text) == [locate.Terminal("tie", "7", "8", "V", "A", p="P", q="Q")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER, "no terminal"),
        (HEADER.replace("to", "far end") + TIE, "name it 'to'"),
        (HEADER.replace("name", "names") + TIE, "No column 'names'"),
        (HEADER.replace("q", "p") + TIE, "twice"),
        (f"\n{HEADER}tie,7,8,,A,P,Q", r"line 3: .* needs: voltage\."),
        (f"{HEADER}tie,7,7,V,A,P,Q", "to itself"),
        (f"{HEADER}{TIE}tie,8,9,V,A,P,Q", "line 3: Another terminal"),
    ],
)
def test_a_faulty_map_is_refused_with_its_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
