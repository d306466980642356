"""Linear equations in symbols."""

from collections.abc import Iterable, Sequence

from sympy import Expr, S, Symbol, expand_mul, factor


def eliminate(equations: Iterable[Expr], names: Sequence[Symbol]) -> tuple[dict[Symbol, Expr], list[int]]:
    """Solve linear equations in turn, each for the first of the names in it. Also say which equations had none."""
    found: dict[Symbol, Expr] = {}
    left_over = []
    for number, equation in enumerate(equations):
        equation = expand_mul(equation.xreplace(found))
        name = next((name for name in names if factor(equation.diff(name)) != 0), None)
        if name is None:
            left_over.append(number)
        else:
            value = factor(-equation.xreplace({name: S.Zero}) / equation.diff(name))
            found = {other: factor(known.xreplace({name: value})) for other, known in found.items()} | {name: value}
    return found, left_over
