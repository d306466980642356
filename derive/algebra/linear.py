"""Linear equations in symbols."""

from collections.abc import Iterable, Sequence

from sympy import Add, Expr, Mul, S, Symbol, expand_mul, factor


def _tidied(value: Expr) -> Expr:
    return factor(value) if value.has(Add) else value


def eliminate(equations: Iterable[Expr], names: Sequence[Symbol]) -> tuple[dict[Symbol, Expr], list[int]]:
    """Solve linear equations in turn, each for the first of the names in it. Also say which equations had none."""
    found: dict[Symbol, Expr] = {}
    left_over = []
    for number, equation in enumerate(equations):
        equation = expand_mul(equation.xreplace(found))
        name = next((name for name in names if equation.has(name) and _tidied(coefficient(equation, name)) != 0), None)
        if name is None:
            left_over.append(number)
        else:
            value = _tidied(-equation.xreplace({name: S.Zero}) / coefficient(equation, name))
            found = {other: _tidied(known.xreplace({name: value})) for other, known in found.items()} | {name: value}
    return found, left_over


def coefficient(expression: Expr, name: Symbol) -> Expr:
    """Of a symbol in which the expression is linear. It is the derivative, found many times faster."""
    if expression == name or not expression.has(name):
        return S(int(expression == name))
    if expression.is_Add:
        return Add(*(coefficient(term, name) for term in expression.args))
    inside = [part for part in expression.args if part.has(name)]
    if not expression.is_Mul or len(inside) > 1:
        return expression.diff(name)
    return Mul(*(coefficient(part, name) if part in inside else part for part in expression.args))
