"""The elastica: the exact bent shape of a uniform column that has no lateral reaction."""

import math

from mpmath import mp
from sympy import Expr, Integral, S, asin, cos, elliptic_k, pi, sin, sqrt

from derive.algebra.evaluate import agree, evaluate
from derive.algebra.roots import bracketed_root
from derive.errors import verify
from derive.mechanics.beyond.path_display import path_figure, path_table
from derive.mechanics.buckling.roots import Roots
from derive.mechanics.buckling.wording import critical, subscripted
from derive.mechanics.problem.problem import Problem
from derive.model.member import End
from derive.model.symbols import X
from derive.notation.forms import Factors, Terms, Whole, equal, rounded
from derive.steps.blocks import Beside, Equation, Figure, Panel
from derive.steps.derivation import Step, step
from derive.steps.drawing import Canvas
from derive.steps.solution import PathPoint
from derive.steps.text import in_words, say

_MOST_SHAPES = 6


def applies(problem: Problem) -> bool:
    chain = problem.chain
    return (
        chain.is_classical and not chain.has_held_load and {node.end for node in chain.nodes} != {End.FIXED, End.PINNED}
    )


def derive_path(roots: Roots) -> tuple[list[Step], tuple[PathPoint, ...]]:
    problem = roots.problem
    chain, names, (span,) = problem.chain, problem.names, problem.chain.spans
    k = roots.posed.waves[0].symbol
    quarters = 2 * roots.variable_at(roots.found[0].value) * span.length / problem.scale.length / pi
    theta = problem.function(names.signed("theta", "psi"))
    alpha, modulus, phi = names.one("theta_0", "alpha"), names.one("p", "m"), names.signed("phi", "chi")

    pendulum = theta.diff(X, 2) + k**2 * sin(theta)
    squared = 2 * k**2 * (cos(theta) - cos(alpha))
    verify(
        (squared.diff(X) / 2 / theta.diff(X) + pendulum - theta.diff(X, 2)).expand() == 0, "the first integral is one"
    )
    integrand = 1 / sqrt(1 - modulus**2 * sin(phi) ** 2)
    angle = 2 * asin(modulus * sin(phi))
    rate = squared.xreplace({theta: angle}).xreplace({alpha: 2 * asin(modulus)})
    verify(
        agree(angle.diff(phi) ** 2 / rate, integrand**2 / k**2, {modulus: 0.4, phi: 0.7}), "the substitution gives K"
    )
    complete = elliptic_k(modulus**2)
    ratio = (quarters * complete) ** 2 / (quarters * complete.xreplace({modulus: S.Zero})) ** 2
    # The moment is greatest where the slope is zero, and there it is the load times the distance from the thrust line.
    amplitude = sqrt(squared.xreplace({theta: S.Zero}).xreplace({cos(alpha): 1 - 2 * modulus**2})) / k**2
    has_couples = all(node.rotational != 0 for node in chain.nodes)
    sway = ((2 if has_couples else 1) * amplitude / span.length).xreplace({k: quarters * complete / span.length})

    def at(expression: Expr, degrees: float) -> float:
        with mp.workdps(40):
            return float(evaluate(expression, {modulus: mp.sin(mp.radians(degrees) / 2)}))

    closing = float(
        mp.degrees(
            2
            * mp.asin(mp.sqrt(bracketed_root(lambda m: 2 * mp.ellipe(m) - mp.ellipk(m), mp.mpf(0.5), mp.mpf(0.9), 12)))
        )
    )
    can_meet = all(node.lateral != 0 for node in chain.nodes)

    def is_stable(degrees: float) -> bool:
        return not can_meet or degrees < closing

    path = tuple(PathPoint(float(a), at(ratio, float(a)), at(sway, float(a))) for a in problem.case.postbuckling_angles)
    ode = Equation(equal(pendulum, 0))
    derivation = step(
        "elastica",
        "The elastica",
        say(
            "Now let the slope {} be large, and measure {} along the bent axis. The curvature is then exactly {}, and "
            "{}. The first mode has no lateral reaction, so differentiating the moment equation gives",
            *(theta, X, theta.diff(X), equal(problem.function(problem.y).diff(X), sin(theta))),
        ),
        ode,
        say(
            "Multiply by {} and integrate. The curvature is zero where the slope has its greatest value {}, so",
            theta.diff(X),
            alpha,
        ),
        Equation(equal(Whole(theta.diff(X)) ** 2, Factors(2, k**2, Terms(cos(theta), -cos(alpha))))),
        say(
            "Put {} and {}. From zero slope to the greatest, {} runs from 0 to {}, and the column is {} such stretch{} "
            "long:",
            *(equal(modulus, sin(alpha / 2)), equal(sin(theta / 2), modulus * sin(phi)), phi, pi / 2),
            *(in_words(int(quarters)), "es" * bool(quarters > 1)),
        ),
        Equation(equal(k * span.length, quarters * Integral(integrand, (phi, 0, pi / 2)), quarters * complete)),
        say(
            "Here {} is the complete elliptic integral of the first kind, not the length factor. It is {} at {}. The "
            "load is proportional to {}, and the greatest distance from the line of thrust is {}{}. So",
            *(
                complete,
                pi / 2,
                equal(modulus, 0),
                k**2,
                amplitude,
                ", half the greatest deflection" if has_couples else "",
            ),
        ),
        Equation(
            (equal(problem.load / critical(problem), ratio), equal(subscripted(problem.y, "max") / span.length, sway)),
            is_result=True,
        ),
    )
    chart = path_figure(problem, alpha, lambda degrees: at(ratio, degrees), is_stable, path, 172)
    shapes = _shapes(problem, int(quarters), [point.angle for point in path if point.angle][:_MOST_SHAPES])
    text = say("The load must rise to bend the column further ({}), so the path starts out stable.", chart)
    if can_meet:
        text += say(
            "At {}° the two ends meet. A lateral reaction then has no lever arm, so other shapes become possible, and "
            "this path is no longer stable.",
            rounded(closing, 4),
        )
    text += say(
        "The reserve is slight: at 20° the load is only {}\N{THIN SPACE}% above the critical one.",
        rounded(100 * (at(ratio, 20) - 1), 2),
    )
    table = path_table(problem, alpha, path, is_stable)
    return [derivation, step("postbuckling", "Beyond the critical load", Beside((text, table), chart), shapes)], path


def _shapes(problem: Problem, quarters: int, angles: list[float]) -> Figure | None:
    """Each shape to scale, by integrating the pendulum equation up from the base."""
    canvas, left, length, steps = Canvas(), 0.0, 3.4, 48
    for degrees in angles:
        greatest = math.radians(degrees)
        modulus = math.sin(greatest / 2)
        k = quarters * float(mp.ellipk(modulus**2))
        slope, curvature = (0.0, 2 * k * modulus) if problem.chain.base.rotational != 0 else (greatest, 0.0)
        points = [(0.0, 0.0)]
        step_length = 1 / (8 * steps)
        for _ in range(8 * steps):
            slope += curvature * step_length / 2
            points.append(
                (
                    points[-1][0] + length * step_length * math.sin(slope),
                    points[-1][1] + length * step_length * math.cos(slope),
                )
            )
            curvature -= k**2 * math.sin(slope) * step_length
            slope += curvature * step_length / 2
        low, high = min(x for x, _ in points), max(x for x, _ in points)
        canvas.line([(left - low, 0), (left - low, length)], "guide")
        canvas.line([(left - low + x, y) for x, y in points[::8]], "member")
        canvas.label(say("{}°", rounded(degrees)), (left - low, length), "above")
        left += high - low + 0.9
    description = "The exact bent shapes at each of the tabulated slopes."
    return (
        Figure((Panel(canvas.finish(), say(), description),), say("The shapes to scale, beside the straight column."))
        if angles
        else None
    )
