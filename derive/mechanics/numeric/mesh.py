"""Cuts a span into pieces on which each of its properties is a polynomial to the precision wanted."""

from collections.abc import Callable
from decimal import Decimal

from mpmath import mp
from sympy import Expr, S, Symbol

from derive.algebra.chebyshev import interpolate
from derive.algebra.elimination import from_decimal, to_decimal
from derive.algebra.evaluate import evaluate, evaluator
from derive.errors import DeriveError
from derive.mechanics.chain import Span
from derive.mechanics.numeric.pieces import Piece, Polynomial
from derive.model.symbols import X

MAX_FITTED_PIECES = 400

Fit = Callable[[Decimal, Decimal], Polynomial | None]


def _fitter(value: Expr, digits: int) -> Fit:
    if not value.has(X):
        constant = (to_decimal(evaluate(value)),)
        return lambda _centre, _half: constant
    function = evaluator(value)

    def fit(centre: Decimal, half: Decimal) -> Polynomial | None:
        def at(t: Decimal) -> Decimal:
            return to_decimal(mp.re(function({X: from_decimal(centre + half * t)})))

        found = interpolate(at, 3 * digits // 2 + 2, Decimal(10) ** -digits)
        return tuple(found) if found else None

    return fit


def pieces_of(span: Span, load: Symbol, rigid: Decimal, digits: int, tips: tuple[Decimal, Decimal]) -> list[Piece]:
    """`tips` are the lengths at each end that are taken as rigid, because EI falls to zero there."""
    held = span.force.xreplace({load: S.Zero})
    fits = [_fitter(value, digits) for value in (held, span.force.diff(load), span.foundation)]
    flexibility = None if span.is_rigid else _fitter(1 / span.EI, digits)
    start = to_decimal(evaluate(span.start))
    end = start + to_decimal(evaluate(span.length))
    waiting = [
        (end - tips[1], end, None),
        (start + tips[0], end - tips[1], flexibility),
        (start, start + tips[0], None),
    ]
    pieces: list[Piece] = []
    while waiting:
        low, high, bending = waiting.pop()
        centre, half = (low + high) / 2, (high - low) / 2
        if not half:
            continue
        first = bending(centre, half) if bending else (1 / rigid,)
        polynomials = [polynomial for fit in fits if first and (polynomial := fit(centre, half))]
        if first and len(polynomials) == len(fits):
            pieces.append(Piece(half, first, *polynomials))
        elif len(pieces) + len(waiting) > MAX_FITTED_PIECES or half < (end - start).scaleb(-60):
            raise DeriveError(
                "EI or the foundation varies too sharply along the member to be integrated. "
                "Start a new [[segment]] where it jumps or has a corner."
            )
        else:
            waiting += [(centre, high, bending), (low, centre, bending)]
    return pieces
