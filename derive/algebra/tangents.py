"""Writes a ratio of trigonometric polynomials as textbooks do: in tan u, sec u and their kin, each to the first power.

With t the tangent of half the angle, the ratio is a rational function of t, whose common factors cancel. If its poles
are then those of the six functions, it is a sum of them.
"""

from functools import cache, reduce
from typing import Any

import sympy
from sympy import Add, Expr, Matrix, Symbol, gcd, together

from derive.algebra.polynomials import Masks, ring_of
from derive.algebra.trigonometric import angles_in

_T = Symbol("#t")
_NAMES = {1: ("sin", "cos", "tan", "sec", "cot", "csc"), -1: ("sinh", "cosh", "tanh", "sech", "coth", "csch")}
_LARGEST_MULTIPLE = 8
_MOST_TERMS = 120


@cache
def _unmixing(sign: int) -> Matrix:
    """From the coefficients of t⁰ … t⁶ over t(1 − t⁴), to those of 1 and the six functions."""
    sine, cosine = 2 * _T / (1 + sign * _T**2), (1 - sign * _T**2) / (1 + sign * _T**2)
    functions = (1, sine, cosine, sine / cosine, 1 / cosine, cosine / sine, 1 / sine)
    cleared = [(function * _T * (1 - _T**4)).cancel().expand() for function in functions]
    return Matrix([[polynomial.coeff(_T, power) for polynomial in cleared] for power in range(7)]).inv()


def _in_half_tangent(polynomial: Any, multiples: list[int], sign: int) -> tuple[Any, int]:
    """The numerator in t, and the power of 1 ± t² below it. Generators 2i and 2i + 1 belong to angle i; t is next."""
    ring, count = polynomial.ring, 2 * len(multiples)
    t = ring.gens[count]
    pairs = [(ring.zero, ring.one)]
    for _ in range(max(multiples)):
        s, c = pairs[-1]
        pairs.append((s * (1 - sign * t**2) + c * 2 * t, c * (1 - sign * t**2) - sign * s * 2 * t))
    values = [value for multiple in multiples for value in pairs[multiple]]
    weights = {powers: sum(p * multiples[i // 2] for i, p in enumerate(powers[:count])) for powers in polynomial}
    top, total = max(weights.values(), default=0), ring.zero
    for powers, size in polynomial.items():
        term = ring({(0,) * count + powers[count:]: size}) * (1 + sign * t**2) ** (top - weights[powers])
        for value, power in zip(values, powers, strict=False):
            term *= value**power
        total += term
    return total, top


def in_tangents(numerator: Expr, denominator: Expr) -> Expr | None:
    """The ratio in that form, or None if it has no such form."""
    angles = angles_in(numerator + Symbol("#") * denominator)
    multiples = [(angle.value / angles[0].value).cancel() for angle in angles]
    if not angles or len({angle.sign for angle in angles}) > 1 or not all(m.is_Rational for m in multiples):
        return None
    step, sign = reduce(gcd, multiples), angles[0].sign
    if max(multiples) / step > _LARGEST_MULTIPLE or min(multiples) < 0:
        return None
    masks = Masks()
    functions = [masks.hide(function) for angle in angles for function in angle.functions]
    above, below = together(masks.hide(numerator) / masks.hide(denominator)).as_numer_denom()
    ring = ring_of([above, below], [*functions, _T])
    t, sides = ring.gens[len(functions)], [ring.from_expr(side) for side in (above, below)]
    if max(map(len, sides)) > _MOST_TERMS:
        return None
    (above, up), (below, down) = (_in_half_tangent(side, [int(m / step) for m in multiples], sign) for side in sides)
    above, below = (above * (1 + sign * t**2) ** down * t * (1 - t**4)).cancel(below * (1 + sign * t**2) ** up)
    if below.degree(t) > 0 or above.degree(t) > 6:
        return None
    sizes = _unmixing(sign) * Matrix([above.coeff_wrt(t, power).as_expr() for power in range(7)])
    return masks.show(_summed([size.expand() for size in sizes], angles[0].value * step, sign) / below.as_expr())


def _summed(sizes: list[Expr], angle: Expr, sign: int) -> Expr:
    functions = [getattr(sympy, name) for name in _NAMES[sign]]
    constant, *rest = sizes
    terms = [size * function(angle) for size, function in zip(rest, functions, strict=True)]
    cotangents, cosecants = rest[4:]
    if cosecants != 0 and cosecants in (cotangents, -cotangents):
        is_tangent = cosecants != cotangents
        terms[4:] = [cosecants * (sign * functions[2](angle / 2) if is_tangent else functions[4](angle / 2))]
    return Add(constant, *terms)
