"""The values of a case file, and those given beside it."""

from collections.abc import Collection, Mapping
from typing import Any

from sympy import Expr

from derive.errors import DeriveError
from derive.model.symbols import RIGID, exact, symbol
from derive.notation.parse import parse
from derive.notation.tokens import symbol_name


def read_value(raw: Any, known: Collection[str], may_be_rigid: bool = False) -> Expr:
    if isinstance(raw, str) and raw.strip().lower() == "rigid":
        value = RIGID
    elif isinstance(raw, str):
        value = parse(raw, symbol, known)
    elif isinstance(raw, bool | list | dict):
        rigid = ', "rigid"' if may_be_rigid else ""
        raise DeriveError(f'it must be a number{rigid} or an expression in quotes, such as "L/2".')
    else:
        value = exact(raw, "it")
    if value.has(RIGID) and not may_be_rigid:
        raise DeriveError("it must be finite. Only EI and the stiffness of a support or hinge can be rigid.")
    return value


def given_name(text: str) -> str:
    name = symbol_name(text)
    if name in ("x", "pi"):
        raise DeriveError(f"{text} cannot be given a value: x is the position along the member, and pi is π.")
    return name


def read_given(raw: Mapping[str, Any], known: Collection[str], place: str) -> dict[str, Expr]:
    given = {}
    for name, value in raw.items():
        try:
            given[given_name(name)] = read_value(value, known)
        except DeriveError as error:
            raise DeriveError(f"{place} {name}: {error}") from None
    return given
