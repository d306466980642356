"""A written formula as forms that the printer can lay out, with nothing rearranged."""

import sympy
from sympy import Derivative, Expr, Float, Function, ImmutableMatrix, Integer, Pow, Symbol

from derive.notation.forms import Amount, Determinant, Factors, Macaulay, Math, Quotient, Rounded, Terms, ValueAt, Whole
from derive.notation.printer import typeset
from derive.notation.runs import to_plain
from derive.notation.working.tree import Node


def _flattened(node: Node, kinds: str) -> list[tuple[str, Node]]:
    if node.kind in kinds and not _is_amount(node):
        return [
            *_flattened(node.parts[0], kinds),
            *([(node.kind, node.parts[1])] if node.kind != "*" else _flattened(node.parts[1], kinds)),
        ]
    return [("+", node)]


def _is_unit(node: Node) -> bool:
    return node.kind == "unit" or (node.kind == "^" and node.parts[0].kind == "unit")


def _is_amount(node: Node) -> bool:
    return node.kind in ("*", "/") and _is_unit(node.parts[1])


def _amount(node: Node) -> Expr:
    unit = sympy.S.One
    while _is_amount(node):
        last = node.parts[1]
        power = int(last.parts[1].size) if last.parts else 1
        unit *= Symbol((last.parts[0] if last.parts else last).text) ** (power if node.kind == "*" else -power)
        node = node.parts[0]
    return (
        Amount(Factors(Terms(as_form(node))) if node.kind in ("+", "-") else as_form(node), unit)
        if unit != 1
        else as_form(node)
    )


def as_form(node: Node) -> Expr:
    if node.kind == "number":
        digits = len(node.text.lower().split("e")[0].replace(".", "").replace("-", "").lstrip("0"))
        return Whole(Integer(node.text) if node.text.isdigit() else Rounded(Float(node.size), max(digits, 1)))
    if _is_amount(node):
        return _amount(node)
    if node.kind in ("name", "unit", "place"):
        return sympy.pi if node.text == "pi" else Symbol(node.text)
    if node.kind in "+-":
        return Terms(
            *(
                Whole(as_form(part)) * (-1 if sign == "-" else 1)
                if part.kind != "neg" or sign == "-"
                else as_form(part)
                for sign, part in _flattened(node, "+-")
            )
        )
    if node.kind == "*":
        return Factors(*(as_form(part) for _, part in _flattened(node, "*")))
    parts = [as_form(part) for part in node.parts]
    match node.kind:
        case "neg":
            return -Whole(parts[0])
        case "/" if node.parts[0].kind == "neg":
            return -Whole(Quotient(as_form(node.parts[0].parts[0]), parts[1]))
        case "/":
            return Quotient(*parts)
        case "^" if isinstance(parts[0], Macaulay):
            return Macaulay(parts[0].args[0], parts[1])
        case "^":
            return Pow(parts[0] if parts[0].is_Atom else Whole(parts[0]), Whole(parts[1]))
        case "curve" if parts:
            return ValueAt(Symbol(node.text), int(node.size), parts[0])
        case "curve":
            curve = Function(node.text)(Symbol("x"))
            return Derivative(curve, (Symbol("x"), int(node.size))) if node.size else curve
    if node.text in ("bracket", "step"):
        return Macaulay(parts[0], int(node.text == "bracket"))
    if node.text == "sqrt":
        return Pow(Whole(parts[0]), sympy.S.Half)
    name = {"ln": "log", "abs": "Abs", "min": "Min", "max": "Max"}.get(node.text, node.text)
    return (
        getattr(sympy, name)(*map(Whole, parts), evaluate=False)
        if hasattr(sympy, name) and name not in ("det", "matrix")
        else Symbol("…")
    )


def as_math(node: Node) -> Math:
    size = round(len(node.parts) ** 0.5)
    if node.text in ("det", "matrix") and size**2 == len(node.parts) > 1:
        matrix = ImmutableMatrix(size, size, [as_form(part) for part in node.parts])
        return Determinant(matrix) if node.text == "det" else matrix
    return as_math(node.parts[0]) if node.text == "det" and len(node.parts) == 1 else as_form(node)


def as_text(math: Math) -> str:
    return to_plain(typeset(math, inline=True))
