"""Values of written formulas in floats, each with a bound on its error, and least squares on them."""

import math
from collections.abc import Callable, Sequence
from typing import Protocol

from derive.notation.working.tree import Node

PRECISION = 2e-9  # of every true value
Approximate = tuple[float, float]
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in "sin cos tan sinh cosh tanh exp sqrt asin acos atan".split()},
    **{"sec": lambda u: 1 / math.cos(u), "csc": lambda u: 1 / math.sin(u), "cot": lambda u: 1 / math.tan(u)},
    **{"sech": lambda u: 1 / math.cosh(u), "csch": lambda u: 1 / math.sinh(u), "coth": lambda u: 1 / math.tanh(u)},
    **{"ln": math.log, "abs": abs, "bracket": lambda u: max(u, 0.0), "step": lambda u: float(u > 0)},
}


class Undefined(Exception):
    """The formula has no value here: it is at a pole, outside its range, or too large."""


class Scope(Protocol):
    def leaf(self, node: Node) -> Approximate:
        """The value of a name, a unit, a curve or a place."""


def evaluated(node: Node, scope: Scope) -> Approximate:
    try:
        value, error = _evaluated(node, scope)
    except (ArithmeticError, ValueError, TypeError):
        raise Undefined from None
    if not math.isfinite(value + error):
        raise Undefined
    return value, error


def _evaluated(node: Node, scope: Scope) -> Approximate:
    kind = node.kind
    if kind == "number":
        return node.size, node.slack + 1e-15 * abs(node.size)
    if kind in ("name", "unit", "curve", "place"):
        return scope.leaf(node)
    if kind == "call":
        return _called(node, scope)
    first, spread = _evaluated(node.parts[0], scope)
    if kind == "neg":
        return -first, spread
    second, other = _evaluated(node.parts[1], scope)
    if kind in "+-":
        return first + second if kind == "+" else first - second, spread + other
    if kind == "*":
        return first * second, abs(first) * other + abs(second) * spread + spread * other
    if kind == "/":
        if other > 0.3 * abs(second):
            raise ZeroDivisionError
        return first / second, (spread + abs(first / second) * other) / (abs(second) - other)
    value = math.pow(first, second)
    if second < 0 and spread > 0.3 * abs(first):
        raise ZeroDivisionError
    return value, abs(math.pow(abs(first) + spread, second) - abs(value)) + (
        abs(value * math.log(abs(first))) * other if first else 0
    )


def _called(node: Node, scope: Scope) -> Approximate:
    if node.text == "det":
        entries = node.parts[0].parts if node.parts[0].text == "matrix" else node.parts
        size = math.isqrt(len(entries))
        if size**2 != len(entries) or size > 8:
            raise ValueError
        values = [_evaluated(entry, scope) for entry in entries]
        return _determinant([values[row * size : (row + 1) * size] for row in range(size)])
    values = [_evaluated(part, scope) for part in node.parts]
    if node.text in ("min", "max"):
        return min(values) if node.text == "min" else max(values)
    if node.text not in _FUNCTIONS or len(values) > 1:
        raise ValueError
    function, (argument, spread) = _FUNCTIONS[node.text], values[0]
    argument = max(argument, 0.0) if node.text == "sqrt" and argument > -spread else argument
    value = function(argument)
    low = max(argument - spread, 0.0) if node.text == "sqrt" else argument - spread
    error = max(abs(function(side) - value) for side in (low, argument + spread))
    if node.text in ("tan", "sec", "csc", "cot") and error > 0.3 * max(abs(value), 1):
        raise ZeroDivisionError
    return value, error + 1e-15 * max(abs(value), 1)


def _determinant(rows: Sequence[Sequence[Approximate]]) -> Approximate:
    minors: dict[int, Approximate] = {0: (1.0, 0.0)}
    for row in rows:
        longer: dict[int, Approximate] = {}
        for used, (partial, spread) in minors.items():
            for column, (entry, error) in enumerate(row):
                if (entry or error) and not used >> column & 1:
                    total, bound = longer.get(used | 1 << column, (0.0, 0.0))
                    sign = (-1) ** (used >> column).bit_count()
                    longer[used | 1 << column] = (
                        total + sign * partial * entry,
                        bound + abs(partial) * error + abs(entry) * spread,
                    )
        minors = longer
    return next(iter(minors.values()), (0.0, 0.0))


def rank_and_step(columns: Sequence[Sequence[float]], target: Sequence[float]) -> tuple[int, list[float]]:
    """The multiples of the columns that come nearest the target. A column that depends on earlier ones gets none."""
    bases: list[tuple[int, list[float], list[float]]] = []
    for index, column in enumerate(columns):
        own, mix, size = list(column), [float(other == index) for other in range(len(columns))], math.hypot(*column)
        for _, basis, made in bases * 2:  # twice, to keep the bases square to each other
            share = sum(a * b for a, b in zip(own, basis, strict=True))
            own, mix = (
                [a - share * b for a, b in zip(own, basis, strict=True)],
                [a - share * b for a, b in zip(mix, made, strict=True)],
            )
        if (norm := math.hypot(*own)) > 1e-6 * size:
            bases.append((index, [a / norm for a in own], [a / norm for a in mix]))
    step = [0.0] * len(columns)
    for _, basis, made in bases:
        share = sum(a * b for a, b in zip(target, basis, strict=True))
        step = [a + share * b for a, b in zip(step, made, strict=True)]
    return len(bases), step


def fitted(
    residuals: Callable[[Sequence[float]], list[float]],
    start: Sequence[float],
    scales: Sequence[float],
    rounds: int = 12,
) -> tuple[list[float], int]:
    """Values that bring the residuals nearest zero, by Gauss–Newton, and how many of them the residuals determine."""
    values, rank, current = list(start), 0, residuals(start)
    for _ in range(rounds):
        columns = []
        for index, scale in enumerate(scales):
            nudge = 1e-6 * max(scale, abs(values[index]))
            moved = residuals([value + nudge * (other == index) for other, value in enumerate(values)])
            columns.append([(after - before) / nudge for after, before in zip(moved, current, strict=True)])
        rank, step = rank_and_step(columns, [-value for value in current])
        for damping in (1, 0.4, 0.1):
            trial = [value + damping * change for value, change in zip(values, step, strict=True)]
            try:
                if math.hypot(*(following := residuals(trial))) < math.hypot(*current):
                    break
            except Undefined:
                continue
        else:
            break
        is_settled = all(
            abs(change) <= 1e-11 * max(scale, abs(value))
            for change, scale, value in zip(step, scales, trial, strict=True)
        )
        values, current = trial, following
        if is_settled:
            break
    return values, rank
