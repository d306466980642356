import pytest
from sympy import Rational, exp, pi, sqrt

from derive import DeriveError, symbol
from derive.notation.parse import parse

E, I, L, P, x = map(symbol, "EILPx")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2EI", 2 * E * I),
        ("P/EI", P / (E * I)),
        ("16*pi^2*E*I/L^3", 16 * pi**2 * E * I / L**3),
        ("16π²EI/L³", 16 * pi**2 * E * I / L**3),
        ("EI_1", E * symbol("I_1")),
        ("EI₂", E * symbol("I_2")),
        ("0.3 * L", Rational(3, 10) * L),
        ("2e3", 2000),
        ("2e", 2 * symbol("e")),
        ("−L^2", -(L**2)),
        ("2**-1", Rational(1, 2)),
        ("2^3^2", 512),
        ("EI(1 + x/L)^2", E * I * (1 + x / L) ** 2),
        ("sqrt(2) L", sqrt(2) * L),
        ("exp(-x/L)", exp(-x / L)),
        ("2×10^5", 200000),
        ("δ + delta", 2 * symbol("delta")),
        ("lambda", symbol("lamda")),
        ("2*m", 2 * symbol("m")),
    ],
)
def test_values(text, value):
    assert parse(text, symbol) == value


def test_a_word_with_a_value_is_one_symbol():
    assert parse("span/2", symbol, known=["span"]) == symbol("span") / 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5 kg", "mass"),
        ("3 tons", "several tons"),
        ("height", "not a symbol"),
        ("2 3", "out of place"),
        ("(L", "ends too soon"),
        ("", "ends too soon"),
        ("1,2,3", "no meaning"),
        ("1/0", "division by zero"),
        ("sqrt(-1)", "not a finite real"),
        ("9^9^9^9", "exponent"),
        ("((9^99)^99)^99", "exponent"),
        ("1e999999999", "outside"),
        ("(" * 50 + "L" + ")" * 50, "nest"),
        ("L+" * 400 + "L", "longer"),
        ("__import__('os').getcwd()", "no meaning"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(DeriveError, match=cause):
        parse(text, symbol)
