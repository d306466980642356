"""From the bending moment of an eccentric load to the secant formula, with its two charts."""

import math

from sympy import Abs, Expr, Mul, S, Symbol, pi, sec, sqrt

from derive.algebra.evaluate import agree, real_function
from derive.errors import verify
from derive.mechanics.buckling.critical_load import effective_names, length_factor
from derive.mechanics.buckling.roots import Roots
from derive.mechanics.buckling.stress import STEEL_MODULUS, STEEL_YIELD, Section, section_of, steel_text
from derive.mechanics.buckling.wording import critical, decimal, subscripted
from derive.mechanics.problem.problem import Problem
from derive.model.symbols import X
from derive.notation.forms import Factors, Quotient, Terms, ValueAt, Whole, equal, plain, related, rounded
from derive.steps.blocks import Equation, Figure, Panel
from derive.steps.derivation import Step, step
from derive.steps.plot import Plot, evenly
from derive.steps.text import say

_RATIOS = (0.1, 0.3, 0.6, 1.0)
_MOST_SLENDER = 200


def secant_steps(roots: Roots, e: Symbol, lever: Expr, deflection: Expr, stationary: Expr, angle: Expr) -> list[Step]:
    """`lever` is M/Pe along the column, and sec(angle) its greatest size, which it has at `stationary`."""
    problem = roots.problem
    span, section, wave = problem.chain.spans[0], section_of(problem), roots.posed.waves[0]
    force, effective, fibre = span.force, effective_names(problem)[0], problem.names.one("c", "c_0")
    moment = problem.names.signed("M", "M_b")
    effective_length = length_factor(problem, roots.found[0].value) * span.length  # type: ignore[operator]
    critical_load = roots.found[0].value * problem.scale.load
    verify(angle == wave.symbol * effective_length / 2, "the secant's angle is half of k times the effective length")

    sign = 1 if lever.xreplace({X: stationary, wave.symbol: 1 / (2 * span.length)}).evalf() > 0 else -1
    size = (sign * lever).expand()
    along = Factors(force, e, size) if size.is_Add else Mul(force, e, *Mul.make_args(size))
    greatest = Equation(
        equal(
            subscripted(moment, "max"), Factors(force, Terms(e, subscripted(problem.y, "max"))), force * e * sec(angle)
        ),
        is_result=True,
    )
    verify(agree(1 + deflection, sec(angle)), "the greatest moment is the load times its greatest lever arm")
    moments = step(
        "moment",
        "Greatest moment",
        say("Putting the deflection back into the moment equation gives {}.", equal(Abs(moment), along))
        + say("It is greatest at {}, where the axis is farthest from the line of the load:", equal(X, stationary)),
        greatest,
    )

    by_load = angle.xreplace({wave.symbol: wave.value}) * sqrt(critical_load / critical(problem))
    by_stress = section.by_radius(wave.value * effective / 2)
    load_form, stress_form = _with_root_apart(by_load), _with_root_apart(by_stress)
    ratio = e * fibre / section.radius**2
    mean, peak = force / section.area, subscripted(section.stress, "max")
    bending = section.by_radius(force * e * fibre * section.modulus / span.EI)
    verify(agree(bending, mean * ratio), "the bending stress is the mean stress times ec/r²")

    def formula(factor: Expr) -> Expr:
        return Factors(mean, Terms(1, Factors(ratio, factor)))

    secant = Equation(equal(peak, formula(sec(Whole(stress_form)))), is_result=True)
    stress = step(
        "stress",
        "The secant formula",
        section.introduction
        + say("On the concave side, at the distance {} from the axis, axial and bending stress add:", fibre),
        Equation(
            equal(
                ValueAt(section.stress, 0, X),
                Terms(mean, Quotient(Factors(Abs(moment), fibre), section.inertia)),
                formula(size),
            )
        ),
        say(
            "The peak is where the moment is greatest. Without the offset the column would buckle when the determinant of its "
            "conditions vanishes, {}, at {}; its effective length is {}. The angle {} is therefore {}, and",
            *(
                roots.posed.equation.math,
                equal(critical(problem), critical_load),
                equal(effective, effective_length),
                angle,
                wave.symbol * effective / 2,
            ),
        ),
        Equation(equal(peak, formula(sec(Whole(load_form)))), is_result=True),
        say(
            "Writing {} by the slenderness {} instead gives the form used in design:",
            wave.symbol,
            effective / section.radius,
        ),
        secant,
    )
    growth = deflection.xreplace({angle: by_load})
    return [
        moments,
        stress,
        *_numbers(problem, wave.symbol, wave.value, e, deflection, angle),
        _charts(problem, section, growth, e, ratio, secant, load_form, by_stress),
    ]


def _with_root_apart(angle: Expr) -> Expr:
    roots = [factor for factor in Mul.make_args(angle) if factor.is_Pow and abs(factor.exp) == S.Half]
    return Factors(angle / Mul(*roots), Mul(*roots))


def _numbers(problem: Problem, k: Symbol, wavenumber: Expr, e: Symbol, deflection: Expr, angle: Expr) -> list[Step]:
    if problem.loading.applied is None:
        return []

    def value(expression: Expr) -> Expr:
        return problem.value(expression.xreplace({k: wavenumber})).xreplace({problem.load: problem.loading.applied})

    if not (value(angle).is_number and value(e).is_number):
        return []
    force, amplification = problem.chain.spans[0].force, decimal(value(sec(angle)))
    offset, moment = Whole(value(e)), subscripted(problem.names.signed("M", "M_b"), "max")
    results = (
        equal(subscripted(problem.y, "max"), Factors(offset, Terms(amplification, -1)), decimal(value(e * deflection))),
        equal(moment, Factors(Whole(value(force)), offset, amplification), decimal(value(force * e * sec(angle)))),
    )
    text = say(
        "With the given values {} and {}, so", equal(angle, decimal(value(angle))), equal(sec(angle), amplification)
    )
    return [step("values", "With the given values", text, Equation(results))]


def _charts(
    problem: Problem,
    section: Section,
    growth: Expr,
    e: Symbol,
    ratio: Expr,
    secant: Equation,
    angle: Expr,
    by_stress: Expr,
) -> Step:
    fraction = problem.load / critical(problem)
    verify(
        plain(angle).xreplace({problem.load: critical(problem)}) == pi / 2, "the secant's pole is at the critical load"
    )
    panels = (_deflection_chart(problem, growth, e), _yield_chart(problem, section, ratio))
    figure = Figure(panels, say("The eccentric column. Chart (b) is for {}.", steel_text(section)))
    blow_up = say(
        "As {} the angle {} reaches {}, where its secant is infinite. So the deflection and the stress grow without limit "
        "as the load nears the critical one, however small {} is ({}a), and the formulas hold only for {}.",
        *(related("→", problem.load, critical(problem)), angle, pi / 2, e, figure, related("<", fraction, 1)),
    )
    design = say(
        "Stress is not proportional to load, so a factor of safety belongs on the load. Setting {} in {} and solving "
        "numerically gives the mean stress at first yield ({}b). A short column yields at {}, and a slender one near "
        "its Euler stress.",
        equal(subscripted(section.stress, "max"), subscripted(section.stress, "y")),
        *(secant, figure, Quotient(subscripted(section.stress, "y"), Terms(1, ratio))),
    )
    return step("blow-up", "Near the critical load, and at first yield", blow_up, design, figure)


def _deflection_chart(problem: Problem, growth: Expr, e: Symbol) -> Panel:
    deflection = real_function(growth.xreplace({critical(problem): S.One}), problem.load)
    plot = Plot((0, 10), (0, 1.12), (5.2, 4.0))
    plot.axes(subscripted(problem.y, "max") / e, problem.load / critical(problem))
    asymptote = plot.curve([(0, 1), (5, 1), (10, 1)], "dashed")
    plot.curve((deflection(load), load) for load in (1 - (1 - t) ** 1.6 for t in evenly(0, 0.8, 36)))
    plot.name_curve("critical load", asymptote, 0.5, "above")
    return Panel(
        plot.finish(),
        say("Load against deflection"),
        "Deflection grows from the first load, and without limit toward the critical load.",
    )


def first_yield(slenderness: float, ratio: float) -> float:
    """The mean stress, in the chart's steel, at which the secant formula reaches yield."""
    if not slenderness:
        return STEEL_YIELD / (1 + ratio)

    def excess(stress: float) -> float:
        """Multiplied through by the cosine, which leaves no pole."""
        return (stress - STEEL_YIELD) * math.cos(slenderness / 2 * math.sqrt(stress / STEEL_MODULUS)) + stress * ratio

    low, high = 0.0, min(STEEL_YIELD, math.pi**2 * STEEL_MODULUS / slenderness**2)
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) < 0 else (low, middle)
    return low


def _yield_chart(problem: Problem, section: Section, ratio: Expr) -> Panel:
    plot = Plot((0, _MOST_SLENDER), (0, 1.15 * STEEL_YIELD), (6.2, 4.0))
    plot.axes(
        effective_names(problem)[0] / section.radius, say("{} (MPa)", problem.chain.spans[0].force / section.area)
    )
    limit = math.pi * math.sqrt(STEEL_MODULUS / STEEL_YIELD)
    euler = [(s, STEEL_YIELD * (limit / s) ** 2) for s in evenly(limit, _MOST_SLENDER, 20)]
    perfect = plot.curve([(0, STEEL_YIELD), *euler], "dashed")
    plot.canvas.label(equal(ratio, 0), plot.at(limit / 2, STEEL_YIELD), "above")
    plot.name_curve("Euler", perfect, 0.3, "above right")
    for value in _RATIOS:
        curve = plot.graph(lambda slenderness, value=value: first_yield(slenderness, value), points=32)  # type: ignore[misc]
        plot.name_curve(rounded(value), curve, 0.07, "below")
    description = "Mean stress at first yield falls with slenderness and with eccentricity, always below the yield stress and the Euler curve."
    return Panel(plot.finish(), say("Mean stress at first yield"), description)
