"""Evaluates a formula from the boxes that are printed, with pint's own units. It shares no arithmetic with derive."""

import math
from functools import cache, reduce
from operator import mul

import pint

from derive.notation.boxes import Fence, Glyph, Radical, Scripts, Stack, items_of

FUNCTIONS = {name: getattr(math, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
FUNCTIONS |= {"sec": lambda u: 1 / math.cos(u), "csc": lambda u: 1 / math.sin(u), "cot": lambda u: 1 / math.tan(u)}
FUNCTIONS |= {"sech": lambda u: 1 / math.cosh(u), "arccos": math.acos}
units = cache(pint.UnitRegistry)


class HasSymbols(Exception):
    pass


def pure(quantity):
    return units().Quantity(quantity).m_as("")


def split(items, is_sign):
    """The runs between signs, each with the sign before it."""
    runs = [("", [])]
    for item in items:
        runs.append((item.text, [])) if isinstance(item, Glyph) and is_sign(item) else runs[-1][1].append(item)
    return runs


def value(box):
    terms = split(items_of(box), lambda glyph: glyph.kind == "binary" or glyph.text == "−")
    signed = [quotient(run) * (-1 if sign == "−" else 1) for sign, run in terms if run]
    return sum(signed[1:], signed[0])


def quotient(items):
    above, *below = (product(run) for _, run in split(items, lambda glyph: glyph == ("/", "mark")))
    return above / below[0] if below else above


def product(items):
    items = [item for item in items if not (isinstance(item, Glyph) and item.text.strip() in ("", "×", "⋅"))]
    factors, power = [], 1
    while items:
        item = items.pop(0)
        if item == ("/", "dot"):
            power = -1
        elif isinstance(item, Glyph) and item.text in ("min", "max"):
            options = split(items_of(items.pop(0).body), lambda glyph: glyph.text == ",")
            factors.append({"min": min, "max": max}[item.text](product(run) for _, run in options))
        elif isinstance(item, Glyph) and item.kind == "function":
            factors.append(FUNCTIONS[item.text](pure(factor(items.pop(0)))))
        else:
            factors.append(factor(item) ** power)
    return reduce(mul, factors)


def factor(box):
    match box:
        case Glyph(text, "number"):
            return float(text)
        case Glyph("π", _):
            return math.pi
        case Glyph(text, "word"):
            return units()({"lb": "lbf", "in": "inch"}.get(text, text))
        case Scripts(base, None, power):
            return factor(base) ** pure(value(power))
        case Stack(above, below):
            return value(above) / value(below)
        case Radical(body):
            return value(body) ** 0.5
        case Fence(opening, body, _):
            return abs(value(body)) if opening == "|" else value(body)
    raise HasSymbols
