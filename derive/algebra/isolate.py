"""Rearranges an equation for one symbol. sympy's `solve` can run for minutes where this gives up."""

from sympy import Add, Expr, Mul, Poly, Pow, S, Symbol, acos, cos, exp, factor_terms, gcd, log, sec, sqrt, together

_MOST_TERMS = 12


def isolated(left: Expr, right: Expr, name: Symbol) -> list[Expr]:
    """Formulas for the symbol, among which are its positive solutions in the first branch of each function."""
    if not left.has(name):
        left, right = right, left
    for side, target in ((left, right), (factor_terms(left / right), S.One)) if right != 0 else ((left, right),):
        if not target.has(name) and (found := _inverted(side, target, name)) is not None:
            return [found]
    return _of_polynomial(together(left - right).as_numer_denom()[0], name)


def _inverted(side: Expr, target: Expr, name: Symbol) -> Expr | None:
    """Undo each operation in turn, while the symbol is in only one place."""
    while side != name:
        if side.is_Add and sum(term.has(name) for term in side.args) > 1:
            side = factor_terms(side)
        inside = [part for part in side.args if part.has(name)]
        if len(inside) != 1:
            return None
        others = [part for part in side.args if part is not inside[0]]
        if side.is_Add or side.is_Mul:
            target = target - Add(*others) if side.is_Add else target / Mul(*others)
        elif side.is_Pow:
            target = _root(target, side.exp) if inside[0] is side.base else log(target) / log(side.base)
        elif isinstance(side, sec | cos | exp):
            target = log(target) if isinstance(side, exp) else acos(1 / target if isinstance(side, sec) else target)
        else:
            return None
        side = inside[0]
    return target


def _of_polynomial(expression: Expr, name: Symbol) -> list[Expr]:
    """If it is linear or quadratic in a power of the symbol."""
    if not expression.is_polynomial(name) or len(Add.make_args(expression.expand())) > _MOST_TERMS:
        return []
    terms = {power: size for (power,), size in Poly(expression, name).terms()}
    terms = {power - min(terms): size for power, size in terms.items()}
    step = gcd(list(terms))
    if not step or max(terms) > 2 * step:
        return []
    constant, linear, square = (factor_terms(terms.get(count * step, S.Zero)) for count in range(3))
    if square == 0:
        return [_root(factor_terms(-constant / linear), step)]
    root = sqrt(factor_terms(linear**2 - 4 * square * constant))
    return [_root((-linear + sign * root) / (2 * square), step) for sign in (1, -1)]


def _root(value: Expr, power: Expr) -> Expr:
    """Kept in one piece, where sympy would take the root of each factor."""
    value, power = (1 / value, -power) if power.is_negative else (value, power)
    root = value ** (1 / S(power))
    return (
        root
        if power == 1 or all(part.exp.is_Integer for part in root.atoms(Pow))
        else Pow(value, 1 / S(power), evaluate=False)
    )
