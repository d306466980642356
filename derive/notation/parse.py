"""Reads a value into a sympy expression. The text is parsed, never evaluated."""

from collections.abc import Callable, Collection
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import sympy
from sympy import Expr, Rational

from derive.errors import DeriveError
from derive.notation.tokens import tokens

if TYPE_CHECKING:
    from lark import Lark

MAX_LENGTH = 500
MAX_DEPTH = 20
MAX_EXPONENT = 100
MAX_DIGITS = 100


@cache
def _parser() -> "Lark":
    from lark import Lark

    return Lark((Path(__file__).parent / "values.lark").read_text("utf-8"), start="sum", parser="lalr")


def parse(
    text: str, symbol: Callable[[str], Expr], known: Collection[str] = (), notes: list[str] | None = None
) -> Expr:
    """The value that the text spells, with each name made a symbol by `symbol`. A unit is a name in brackets."""
    try:
        if len(text) > MAX_LENGTH:
            raise DeriveError(f"it is longer than {MAX_LENGTH} characters. Name its parts in [given]")
        words = tokens(text, known, [] if notes is None else notes)
        if words and all(kind == "NAME" for kind, _ in words):
            # The commonest values, such as L and EI, need not wait for the parser to load.
            return sympy.Mul(*(_built(name, symbol) for _, name in words))
        return _built(syntax_tree(words), symbol)
    except DeriveError as error:
        shown = text if len(text) <= 60 else text[:57] + "..."
        raise DeriveError(f'cannot read "{shown}": {str(error).rstrip(".")}.') from None


def syntax_tree(words: list[tuple[str, str]]) -> Any:
    from lark import Token, UnexpectedInput

    reader = _parser().parse_interactive()
    depth = 0
    for kind, text in words:
        depth += (text == "(") - (text == ")")
        if depth > MAX_DEPTH:
            raise DeriveError(f"its brackets nest more than {MAX_DEPTH} deep. Name its parts in [given]")
        try:
            reader.feed_token(Token(kind, text))
        except UnexpectedInput:
            raise DeriveError(f'"{text}" is out of place. Write it as in "2*E*I/L^3" or "sqrt(2)*L"') from None
    try:
        return reader.feed_token(Token("$END", ""))
    except UnexpectedInput:
        raise DeriveError("it ends too soon. Look for an open bracket or a sign with nothing after it") from None


def _built(tree: Any, symbol: Callable[[str], Expr]) -> Expr:
    if isinstance(tree, str):
        return sympy.pi if tree == "pi" else symbol(str(tree))
    if tree.data == "number":
        return _number(str(tree.children[0]))
    if tree.data == "call":
        argument = _built(tree.children[1], symbol)
        if argument.is_number and abs(argument) > MAX_EXPONENT and tree.children[0] in ("exp", "sinh", "cosh"):
            raise DeriveError(f"it has an exponent beyond {MAX_EXPONENT}")
        return _finite(getattr(sympy, tree.children[0])(argument))
    first, *rest = (_built(child, symbol) for child in tree.children)
    match tree.data:
        case "add":
            return first + rest[0]
        case "subtract":
            return first - rest[0]
        case "multiply":
            return first * rest[0]
        case "divide":
            return _finite(first / rest[0])
        case "raised":
            return _raised(first, rest[0])
    return -first if tree.data == "negate" else first


def _number(text: str) -> Expr:
    if len(text.lower().partition("e")[2]) > 4 or abs(Decimal(text).adjusted()) > MAX_DIGITS:
        raise DeriveError(f"{text} lies outside 1e-{MAX_DIGITS} to 1e{MAX_DIGITS}. Use other units")
    return Rational(*Decimal(text).as_integer_ratio())


def _raised(base: Expr, exponent: Expr) -> Expr:
    inner = max((abs(power.exp) for power in base.atoms(sympy.Pow) if power.exp.is_number), default=1)
    size = max((abs(number.p) + number.q for number in base.atoms(Rational)), default=1)
    growth = abs(exponent.as_coeff_Add()[0] if exponent.free_symbols else exponent)
    if growth * inner > MAX_EXPONENT or growth * (len(str(size)) - 1) > 4 * MAX_DIGITS:
        raise DeriveError(f"it has an exponent beyond {MAX_EXPONENT}")
    return _finite(base**exponent)


def _finite(value: Expr) -> Expr:
    if value.has(sympy.zoo, sympy.nan, sympy.I) or (value.is_number and not value.is_real):
        raise DeriveError("it is not a finite real number. Look for a division by zero or the root of a negative")
    return value
