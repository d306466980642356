"""The characteristic equation of a column with two end springs, rewritten as the alignment charts give it."""

from sympy import Add, Dummy, Expr, Poly, S, cos, expand, factor, pi, sin, tan

from derive.algebra.evaluate import agree
from derive.errors import verify
from derive.mechanics.buckling.critical_load import effective_names
from derive.mechanics.chain import is_spring
from derive.mechanics.posing.posed import Posed
from derive.mechanics.problem.problem import Problem
from derive.model.symbols import RIGID, symbol
from derive.notation.forms import Factors, Quotient, Terms, Whole, equal, plain
from derive.steps.blocks import Equation
from derive.steps.derivation import Step, step
from derive.steps.text import say

# A beam bent in single curvature restrains a joint with 2EI/L, and in double curvature with 6EI/L.
_BRACED, _SWAY = 2, 6


def alignment_step(problem: Problem, posed: Posed) -> Step | None:
    chain = problem.chain
    span = chain.spans[0]
    is_sprung = all(is_spring(node.rotational) and not is_spring(node.lateral) for node in chain.nodes)
    if not (len(chain.spans) == 1 and is_sprung and span.is_prismatic and posed.waves and not chain.has_held_load):
        return None
    is_braced = all(node.lateral == RIGID for node in chain.nodes)
    beam = _BRACED if is_braced else _SWAY
    by_spring = {ratio.stiffness: ratio for ratio in problem.ratios}
    ends = [by_spring[node.rotational] for node in (chain.base, chain.top)]
    ratios = [factor(beam * span.EI / (span.length * end.stiffness)) for end in ends]
    own = [factor(problem.value(ratio)) for ratio in ratios]
    is_own = [value == symbol(f"G_{node.name}") for value, node in zip(own, (chain.base, chain.top), strict=True)]
    first, second = own if all(is_own) else problem.names.family([chain.base.name, chain.top.name], "G", "Psi")

    u = Dummy("u", positive=True)
    names = dict(zip(ends, (first, second), strict=True))
    change = {
        end.symbol: beam / g * end.definition / (beam / r)
        for (end, g), r in ((pair, ratios[ends.index(pair[0])]) for pair in names.items())
    }
    determinant = plain(posed.determinant).xreplace(change).xreplace({posed.waves[0].symbol: u / span.length})
    if len(names) == 1:
        c, b, a = Poly(expand(determinant * second**2), second).all_coeffs()[::-1]
        b /= 2
    else:
        polynomial = Poly(expand(determinant * first * second), first, second)
        a, b, c = (polynomial.coeff_monomial(term) for term in (first * second, first, 1))
    whole, half = cos(u), sin(u) * tan(u / 2)
    scale = factor(a / u**2)
    middle = expand(factor((b / scale).xreplace({whole: sin(u) / tan(u)})))
    last = expand(factor((c / scale).xreplace({whole: 1 - half})))
    product, total = Factors(first, second), Terms(first, second)
    if is_braced:
        left, right = (
            Terms(Factors(Quotient(product, 4), u**2), Factors(Quotient(total, 2), middle / 2), *_signed(last / 4)),
            S.Zero,
        )
        size = plain(left) * 4
    else:
        lever = -middle * tan(u) / u
        left, right = Quotient(Terms(Factors(first, second, u**2), last), Factors(lever, total)), u / tan(u)
        size = (plain(left) - right) * lever * plain(total)
    same = {first: second} if len(names) == 1 else {}
    verify(
        agree(size.xreplace(same) * scale, (determinant * first * second).xreplace(same)),
        "the chart's equation is the derived one",
    )

    factor_name = effective_names(problem)[1]
    angle = Whole(pi / factor_name)
    text = say(
        "In a {} frame the springs are the beams at each joint. They bend in {} curvature, so {} at a joint, the "
        "column’s rigidity per length over the sum of the beams’, is {} and {}. Put {}, where {} is the effective "
        "length factor, in the determinant. Collect the terms in {} and {}, and divide by {}{}:",
        *(("braced", "single") if is_braced else ("sway", "double")),
        "the stiffness ratio",
        *(
            equal(first, ratios[0]),
            equal(second, ratios[1]),
            equal(posed.waves[0].symbol * span.length, angle),
            factor_name,
            first,
            second,
            sin(angle),
            say(", using {}", equal(Quotient(1 - cos(angle), sin(angle)), tan(pi / factor_name / 2)))
            if is_braced
            else "",
        ),
    )
    equation = Equation(
        equal(*(side.xreplace({u / 2: pi / factor_name / 2, u: angle}) for side in (left, right))), is_result=True
    )
    closing = say(
        "This is the equation behind the alignment chart for {}.",
        "braced frames" if is_braced else "frames that can sway",
    )
    return step("alignment", "The alignment-chart equation", text, equation, closing)


def _signed(total: Expr) -> list[Expr]:
    return sorted(Add.make_args(total), key=lambda term: term.is_number)
