"""The symbols of a case, and the conversion of Python values to them."""

from fractions import Fraction
from typing import TypeAlias

from sympy import Expr, Float, Rational, Symbol, nan, oo, zoo

from derive.errors import DeriveError

Value: TypeAlias = Expr | int | float | Fraction

X = Symbol("x", real=True)
RIGID = oo


def symbol(name: str) -> Symbol:
    """The symbol of this name. All are positive but the coordinate x."""
    return X if name == "x" else Symbol(name, positive=True)


def exact(value: Value, role: str) -> Expr:
    """The value with decimals as exact fractions and with this package's own symbols."""
    if isinstance(value, bool) or not isinstance(value, Expr | int | float | Fraction):
        raise DeriveError(f"{role} must be a number or a sympy expression, not {value!r}.")
    expression = value if isinstance(value, Expr) else Float(value) if isinstance(value, float) else Rational(value)
    if expression.has(nan, zoo, -oo) or expression.is_extended_real is False:
        raise DeriveError(f"{role} must be a real number, not {value}.")
    decimals = {number: Rational(repr(float(number))) for number in expression.atoms(Float)}
    return expression.xreplace(decimals | {s: symbol(s.name) for s in expression.free_symbols})


def make_exact(record: object, *fields: str) -> None:
    """Convert the named fields of a frozen dataclass in place, leaving those that are None."""
    for field in fields:
        if (value := getattr(record, field)) is not None:
            object.__setattr__(record, field, exact(value, f"{type(record).__name__}.{field}"))
