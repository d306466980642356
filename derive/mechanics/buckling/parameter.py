"""The step that ends a sheet whose parameters are still symbols."""

import math
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from mpmath import mp
from sympy import Add, Dummy, Expr, Float, Min, Rational, S, factor, pi, sqrt

from derive.algebra.evaluate import evaluate
from derive.errors import DeriveError, verify
from derive.mechanics.buckling.critical_load import effective_names
from derive.mechanics.buckling.listing_roots import family_text
from derive.mechanics.buckling.roots import Roots, algebraic_loads, periodic
from derive.mechanics.buckling.wording import critical, subscripted
from derive.mechanics.chain import Chain
from derive.mechanics.problem.problem import Problem
from derive.mechanics.problem.scaling import tidied
from derive.model.symbols import X
from derive.notation.forms import equal, rounded
from derive.steps.blocks import Beside, Block, Equation, Figure, Panel, Table
from derive.steps.derivation import Step, step
from derive.steps.plot import Plot
from derive.steps.text import listing, say

_T = Dummy("t", positive=True)
_DECADES = {"lateral": (0, 3), "rotational": (-1, 2), "hinge": (-1, 2), "foundation": (0, 4), "other": (-1, 1)}
_STEPS = (1, Rational(7, 5), 2, 3, 5, 7)
_MOST_ROWS = 7


class Parameter(NamedTuple):
    shown: Expr
    kind: str
    chain: Chain  # without dimensions, in terms of _T


def _candidates(problem: Problem) -> Iterator[tuple[Expr, str]]:
    if len(problem.parameters) == 1:
        yield next(iter(problem.parameters)), "other"
    yield from ((ratio.symbol, ratio.kind) for ratio in problem.ratios)
    for value in problem.scaled.quantities():
        for term in Add.make_args(value.expand()):
            monomial = term.as_independent(X, problem.load, as_Add=False)[0].as_coeff_Mul()[1]
            if monomial.free_symbols and not monomial.has(Add):
                yield monomial, "other"
    names = sorted(problem.parameters, key=str, reverse=True)
    yield from ((above / below, "other") for above, below in permutations(names[:4], 2))


def one_parameter(problem: Problem) -> Parameter | None:
    """A single number on which the whole member depends, if there is one."""
    for shown, kind in dict.fromkeys(_candidates(problem)) if len(problem.parameters) <= 5 else ():
        value = factor(problem.value(shown))
        for name, power in sorted(value.as_powers_dict().items(), key=str):
            if name in problem.parameters and abs(power) == 1 and not (value / name**power).has(name):
                change = {name: (_T * name**power / value) ** power}
                chain = problem.scaled.mapped(lambda v, change=change: tidied(v.xreplace(change), problem.load, _T))  # type: ignore[misc]
                if all(quantity.free_symbols <= {_T, X, problem.load} for quantity in chain.quantities()):
                    return Parameter(shown, kind, chain)
                break
    return None


def _sweep(problem: Problem, parameter: Parameter) -> dict[Expr, list[float]]:
    low, high = _DECADES[parameter.kind]
    is_slow = (
        any(not span.is_prismatic and span.EI.has(X) for span in parameter.chain.spans)
        or len(parameter.chain.spans) > 8
    )
    steps = _STEPS[::2] if is_slow else _STEPS
    loads = {}
    for value in [*(S(10) ** decade * part for decade in range(low, high) for part in steps), S(10) ** high]:
        try:
            chain = parameter.chain.mapped(lambda quantity, value=value: quantity.xreplace({_T: value}))  # type: ignore[misc]
            loads[value] = [float(load) for load in problem.spectrum_of(chain, 1 if is_slow else 2).loads]
        except DeriveError:
            continue  # at this value the member is impossible, so the chart leaves it out
    return loads


def _chart(problem: Problem, parameter: Parameter, loads: dict[Expr, list[float]]) -> Figure:
    places = [math.log10(value) for value in loads]
    highest = max(found[0] for found in loads.values())
    seconds = [found[1] for found in loads.values() if len(found) > 1]
    has_second = len(seconds) == len(loads) and any(found[1] < 1.35 * found[0] for found in loads.values())
    plot = Plot((places[0], places[-1]), (0, highest * (1.5 if has_second else 1.1)), (5.4, 3.8))
    ticks = [
        (place, rounded(value)) for place, value in zip(places, loads, strict=True) if abs(place - round(place)) < 1e-9
    ]
    if len(ticks) < 2:
        ticks = [(place, rounded(value)) for place, value in list(zip(places, loads, strict=True))[::2]]
    plot.axes(parameter.shown, problem.load / problem.scale.load, ticks)
    lowest = plot.curve(zip(places, (found[0] for found in loads.values()), strict=True))
    caption = say("The critical load, on a logarithmic scale of {}.", parameter.shown)
    if has_second:
        plot.name_curve("mode 2", plot.curve(zip(places, seconds, strict=True), "dashed"), 0.2, "above", "above left")
        plot.name_curve("mode 1", lowest, 0.45, "below right", "below")
        caption += say("Where the curves meet, the shape changes.")
    description = str(say("The critical load against {}.", parameter.shown))
    return Figure((Panel(plot.finish(), say(), description),), caption)


def _table(problem: Problem, parameter: Parameter, loads: dict[Expr, list[float]]) -> Table:
    values = list(loads)
    for mantissas in ((1, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,)):
        chosen = [
            value
            for value in values
            if any(math.log10(value / m) % 1 < 1e-9 or math.log10(value / m) % 1 > 1 - 1e-9 for m in mantissas)
        ]
        if len(chosen) <= _MOST_ROWS + 2:
            break
    span = parameter.chain.spans[0]
    is_uniform = problem.chain.is_uniform and not problem.chain.has_held_load
    header = [parameter.shown, critical(problem) / problem.scale.load, *[effective_names(problem)[1]] * is_uniform]
    rows = []
    for value in chosen:
        load = Float(loads[value][0])
        length_factor = (
            [pi * sqrt(span.EI / span.force).xreplace({_T: value, problem.load: load})] if is_uniform else []
        )
        rows.append(
            tuple(
                say("{}", rounded(cell, 4 if index else 5) if index != 1 else _figures(cell))
                for index, cell in enumerate([value, load, *length_factor])
            )
        )
    return Table("r" * len(header), tuple(say("{}", name) for name in header), tuple(rows))


def _figures(load: Expr) -> Expr:
    """Found to eight figures, so those beyond are noise that must not hide an exact value."""
    return rounded(float(f"{float(load):.7g}"))


def closed_form(roots: Roots) -> Expr | None:
    """The critical load in symbols, where every family can be solved."""
    problem, waves = roots.problem, roots.posed.waves
    loads: list[Expr] = []
    for family in roots.posed.families:
        pattern = periodic(family, waves)
        found = (
            [pattern.load_at(S.One)] if pattern and pattern.wave.is_rising else algebraic_loads(problem, family, waves)
        )
        if not found:
            return None
        loads += [load for load in found if not load.is_nonpositive]
    signs = [span.force.diff(problem.load) for span in problem.chain.spans]
    if not loads or (len(loads) > 1 and not all(sign.is_nonnegative for sign in signs)):
        return None
    numbers = problem.numbers(problem.spectrum.loads[0])
    lowest = min(mp.re(evaluate(load, numbers)) for load in loads)
    verify(abs(lowest / numbers[problem.load] - 1) < 1e-9, "the formula for the critical load gives the lowest one")
    return Min(*loads, evaluate=False) if len(set(loads)) > 1 else loads[0]


def parameter_step(roots: Roots, load: Expr | None) -> Step:
    problem, posed = roots.problem, roots.posed
    text = say()
    for family in posed.families:
        if load is not None or periodic(family, posed.waves):
            text += family_text(roots, family)
    blocks: list[Block] = []
    patterns = [pattern for family in posed.families if (pattern := periodic(family, posed.waves))]
    if load is not None:
        blocks += [
            text + say("The lowest root governs:" if isinstance(load, Min) else "So"),
            Equation(equal(critical(problem), load), is_result=True),
        ]
        text = say()
    elif patterns and len(patterns) == len(posed.families):
        n = problem.names.one("n", "m", "j")
        formula = Equation(equal(subscripted(problem.load, n), patterns[0].load_at(n)), is_result=True)
        blocks += [text + say("So the critical loads are"), formula]
        text = say("The lowest of them governs, and it need not be {}.", equal(n, 1))
    else:
        text += say("The critical load is the smallest positive {} that satisfies {}.", problem.load, posed.equation)
    parameter = one_parameter(problem)
    loads = _sweep(problem, parameter) if parameter and not (load is not None and not isinstance(load, Min)) else {}
    if parameter and len(loads) >= 3:
        figure = _chart(problem, parameter, loads)
        text += say(
            "It depends on the one number {}, as the table and {} show. Each value is the lowest root by a count of "
            "the roots below it (Wittrick–Williams).",
            next(
                (equal(r.symbol, r.definition) for r in problem.ratios if r.symbol == parameter.shown), parameter.shown
            ),
            figure,
        )
        blocks.append(Beside((text, _table(problem, parameter, loads)), figure))
    elif load is None:
        names = sorted(problem.parameters, key=lambda name: (len(name.name), name.name))
        blocks.append(
            text
            + say(
                "It can be found once {} have values."
                if len(names) <= 12
                else "It can be found once the symbols have values.{}",
                listing(names) if len(names) <= 12 else "",
            )
        )
    return step("critical", "Critical load", *blocks)
