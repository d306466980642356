"""The exact path of rigid bars with one degree of freedom, from their potential energy."""

import math

from mpmath import mp
from sympy import Add, Expr, S, Symbol, asin, cos, factor, sin

from derive.algebra.evaluate import agree, evaluate, evaluator
from derive.algebra.polynomials import factored
from derive.errors import DeriveError, verify
from derive.mechanics.beyond.path_display import path_figure, path_table
from derive.mechanics.buckling.wording import critical
from derive.mechanics.posing.deflections import summed
from derive.mechanics.posing.linkage import integral, linkage_of
from derive.mechanics.problem.problem import Problem
from derive.notation.forms import Factors, Terms, equal, plain
from derive.steps.blocks import Beside, Block, Equation
from derive.steps.derivation import Step, step
from derive.steps.solution import PathPoint
from derive.steps.text import say


def derive_path(problem: Problem) -> tuple[list[Step], tuple[PathPoint, ...]]:
    chain, linkage, load = problem.chain, linkage_of(problem), problem.load
    rates = [factor(problem.value(slope.diff(linkage.freedoms[0]))) for slope in linkage.slopes]
    if len(linkage.freedoms) > 1:
        raise DeriveError(
            f"[postbuckling]: the bars have {len(linkage.freedoms)} degrees of freedom, and the path is derived for "
            "one. "
            "Remove this table, or add a support."
        )
    if not all(rate.is_number for rate in rates):
        raise DeriveError(
            "[postbuckling]: which bar turns most depends on the lengths. Give them as fractions of L, or give values."
        )
    largest = max(rates, key=abs)
    theta = linkage.freedoms[0] if abs(largest) == 1 else problem.names.signed("phi", "psi")
    largest = abs(largest)
    # The supports slide along the axis, so sines of the angles keep the ratios that small angles had.
    angles = [
        rate / largest * theta if abs(rate) in (0, largest) else asin(rate / largest * sin(theta)) for rate in rates
    ]
    most = 180 if all(abs(rate) in (0, largest) for rate in rates) else 90
    if any(angle >= most for angle in problem.case.postbuckling_angles):
        raise DeriveError(
            f"[postbuckling] angles: these bars turn unequally, and their path is derived up to {most}°. Give smaller "
            "angles."
        )

    def exact(value: Expr) -> Expr:
        return value.xreplace({linkage.freedoms[0]: sin(theta) / largest})

    stored = []
    for index, node in enumerate(chain.nodes):
        after = angles[min(index, len(angles) - 1)]
        stretches = {
            "lateral": exact(linkage.deflections[index]),
            "rotational": after,
            "hinge": after - angles[index - 1],
        }
        stored += [stiffness * stretches[kind] ** 2 / 2 for kind, stiffness in node.springs]
    stored += [
        exact(integral(span.foundation * linkage.along(chain, i) ** 2 / 2, span)) for i, span in enumerate(chain.spans)
    ]
    drops: dict[Expr, Expr] = {}
    for span, angle in zip(chain.spans, angles, strict=True):
        drops[cos(angle)] = drops.get(cos(angle), S.Zero) + integral(span.force, span)
    work = [-Factors(factor(size), Terms(1, -cosine)) for cosine, size in drops.items() if cosine != 1 and size != 0]
    shown = summed([*Add.make_args(Add(*stored)), *work])
    slope = plain(shown).diff(theta)
    path_load = factored(-slope.xreplace({load: S.Zero}) / slope.diff(load))
    curvature = slope.diff(theta)
    first = factor(-curvature.xreplace({load: S.Zero, theta: S.Zero}) / curvature.diff(load).xreplace({theta: S.Zero}))
    numbers = problem.numbers(problem.spectrum.loads[0])
    verify(agree(first, load, numbers), "the path starts at the critical load")
    ratio = factored(path_load / first)

    energy = problem.names.signed("Pi", "U")
    blocks: list[Block] = [
        say(
            "Now let the slope {} of the {} be large. A bar of length {} at that slope lowers what it carries by {}, "
            "so the energy of the springs less the work of the load is",
            theta,
            "steepest bar" if len(set(map(abs, rates))) > 1 else "bars" if len(set(linkage.angles)) > 1 else "bar",
            Symbol("l"),
            Factors(Symbol("l"), Terms(1, -cos(theta))),
        ),
        Equation(equal(energy, shown)),
        say("Equilibrium makes it stationary, {}. Either {}, at any load, or", equal(slope, 0), equal(theta, 0)),
        Equation(equal(load / critical(problem), ratio), is_result=True),
    ]
    resisting, driving = slope.xreplace({load: S.Zero}), -slope.diff(load)
    cubic = [(part.diff(theta, 3) / part.diff(theta)).xreplace({theta: S.Zero}) for part in (resisting, driving)]
    growth = factored((cubic[0] - cubic[1]) / 6)
    start = say("For small angles this is close to {}.", summed([S.One, growth * theta**2]))
    if factor(problem.value(ratio)).free_symbols - {theta}:
        blocks.append(start + say("The path starts out stable if that rises with the angle, and unstable if it falls."))
        problem.warnings.append("The post-buckling path depends on symbols, so it has no table. Give them values.")
        return [step("postbuckling", "Beyond the critical load", *blocks)], ()
    ratio_at, curvature_at = evaluator(ratio), evaluator(curvature.xreplace({load: path_load}))
    sway = max(abs(evaluate(y.diff(linkage.freedoms[0]) / chain.length, numbers)) for y in linkage.deflections) / float(
        largest
    )

    def load_ratio(degrees: float) -> float:
        with mp.workdps(40):
            return float(ratio_at(numbers | {theta: mp.radians(degrees)})) if degrees else 1.0

    def is_stable(degrees: float) -> bool:
        with mp.workdps(40):
            return bool(curvature_at(problem.numbers(1) | {theta: mp.radians(degrees)}) > 1e-25)

    degrees = [float(angle) for angle in problem.case.postbuckling_angles]
    path = tuple(PathPoint(angle, load_ratio(angle), float(sway) * math.sin(math.radians(angle))) for angle in degrees)
    figure = path_figure(problem, theta, load_ratio, is_stable, path, most - 8)
    verdict = (
        "It starts out stable: the load must rise for the angle to grow, so there is a reserve after buckling ({})."
        if is_stable(0.5)
        else "It starts out unstable: the load that can be carried falls as the angle grows ({}), so buckling is "
        "sudden, and a small imperfection lowers the greatest load."
    )
    text = start + say(
        "The path is stable where the energy is a minimum, that is, where its second derivative is positive."
    )
    blocks.append(Beside((text + say(verdict, figure), path_table(problem, theta, path, is_stable)), figure))
    return [step("postbuckling", "Beyond the critical load", *blocks)], path
