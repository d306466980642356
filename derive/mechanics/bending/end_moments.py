"""The greatest moment in a compressed span that is loaded only at its ends, wherever that moment falls."""

from typing import NamedTuple

from sympy import Abs, Expr, Max, Min, S, atan, cos, pi, sin, sqrt, tan

from derive.algebra.evaluate import agree
from derive.errors import verify
from derive.mechanics.bending.analysis import Analysis
from derive.model.symbols import X
from derive.notation.forms import Factors, Quotient, Terms, equal, plain, related
from derive.steps.blocks import Block, Equation
from derive.steps.text import say


class Sinusoid(NamedTuple):
    """M = sine·sin kx + cosine·cos kx"""

    sine: Expr
    cosine: Expr
    wave: Expr


def sinusoid_of(analysis: Analysis) -> Sinusoid | None:
    loaded, solved = analysis.loaded, analysis.beam_column
    if not solved or len(solved.spans) > 1 or loaded.chain.intensity(0) != 0 or loaded.bow != 0:
        return None
    (equation,) = solved.spans
    if equation.sign <= 0 or not equation.wave or not solved.is_in_symbols:
        return None
    sine, cosine = (equation.deflection.span.force * solved.unknowns[name] for name in equation.deflection.constants)
    return Sinusoid(sine, cosine, equation.wave.symbol)


def greatest_moment(analysis: Analysis) -> Expr | None:
    """The largest of the moments at the ends and at each crest, a crest outside the span counting as the end."""
    if (sinusoid := sinusoid_of(analysis)) is None:
        return None
    sine, cosine, whole = (
        analysis.in_case_symbols(part) or S.Zero
        for part in (*sinusoid[:2], sinusoid.wave * analysis.loaded.chain.length)
    )
    crest = atan(sine / cosine) if cosine != 0 else pi / 2
    crests = (Min(whole, Max(0, crest + turn * pi, evaluate=False), evaluate=False) for turn in range(3))
    moments = (sine * sin(angle, evaluate=False) + cosine * cos(angle, evaluate=False) for angle in (whole, *crests))
    return Max(*(Abs(moment, evaluate=False) for moment in (cosine, *moments)), evaluate=False)


def crest_blocks(analysis: Analysis) -> list[Block]:
    """How to find the greatest moment from the two end moments."""
    loaded = analysis.loaded
    if (sinusoid := sinusoid_of(analysis)) is None or not analysis.beam_column:
        return []
    k, length = sinusoid.wave, loaded.chain.length
    start, end = loaded.names.family(["1", "2"], "M", "T")
    ends = [analysis.beam_column.moment(0, at) for at in (S.Zero, length)]
    rise = Terms(end, -start * cos(k * length))
    along = Terms(Factors(Quotient(rise, sin(k * length)), sin(k * X)), start * cos(k * X))
    square = start**2 + end**2 - 2 * start * end * cos(k * length)
    in_waves = {loaded.load: analysis.beam_column.waves[0].load or loaded.load}
    exact = (sinusoid.sine * sin(k * X) + sinusoid.cosine * cos(k * X)).xreplace(in_waves)
    if not agree(plain(along).xreplace(dict(zip((start, end), ends, strict=True))).xreplace(in_waves), exact):
        return []
    verify(
        agree((plain(rise) / sin(k * length)) ** 2 + start**2, square / sin(k * length) ** 2), "the crest is as shown"
    )
    wave = Equation(equal(loaded.moment, along))
    crest = Quotient(sqrt(Terms(start**2, end**2, -2 * start * end * cos(k * length))), Abs(sin(k * length)))
    ratio = Quotient(rise, start * sin(k * length))
    return [
        say(
            "No load acts between the ends, so the moment is a pure wave. Through its end values {} and {} it is",
            *(equal(name, value) for name, value in zip((start, end), ends, strict=True)),
        ),
        wave,
        say("Its crests are where {}. If one lies in {}, then", equal(tan(k * X), ratio), related("<", 0, X, length)),
        Equation(equal(analysis.greatest[1].name, crest), is_result=True),
        say("If none does, the greatest moment is at an end: it is the larger of {} and {}.", Abs(start), Abs(end)),
    ]
