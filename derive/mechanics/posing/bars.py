"""Rigid bars and springs: upsetting against restoring moments in the displaced position."""

from typing import NamedTuple

from sympy import Add, Expr, ImmutableMatrix, Mul, S, Symbol, expand_mul, factor

from derive.algebra.linear import eliminate
from derive.algebra.polynomials import determinant, factored
from derive.mechanics.figures.bars import bars_figure
from derive.mechanics.posing.deflections import summed
from derive.mechanics.posing.families import families_of
from derive.mechanics.posing.linkage import Linkage, integral, is_linkage, linkage_of
from derive.mechanics.posing.posed import Posed
from derive.mechanics.posing.restraints import span_name
from derive.mechanics.posing.solving import characteristic_of
from derive.mechanics.posing.statics import Reaction
from derive.mechanics.problem.problem import Problem
from derive.model.symbols import RIGID, X
from derive.notation.forms import Determinant, Factors, Math, Product, Relation, equal
from derive.notation.measure import width
from derive.notation.ordering import is_negative
from derive.notation.printer import typeset
from derive.steps.blocks import Block, Equation, Figure, Statement, Statements
from derive.steps.derivation import Step, step
from derive.steps.text import Text, listing, say

MOST_BARS = 6


class Balance(NamedTuple):
    words: Text
    upsetting: list[Expr]
    restoring: list[Expr]

    @property
    def residual(self) -> Expr:
        return Add(*self.upsetting) - Add(*self.restoring)


def _reactions(problem: Problem) -> list[Reaction]:
    """Of the rigid supports beyond x = 0, each drawn resisting a positive movement."""
    reactions = []
    for kind, choices in (("lateral", ("R", "H")), ("rotational", ("M", "T"))):
        nodes = [
            (index, node.name)
            for index, node in enumerate(problem.chain.nodes)
            if index and getattr(node, kind) == RIGID
        ]
        names = problem.names.family([name for _, name in nodes], *choices)
        reactions += [
            Reaction(index, kind, Symbol(name.name), -1) for (index, _), name in zip(nodes, names, strict=True)
        ]
    return reactions


def _is_backward(value: Expr) -> bool:
    """Whether every term is negative."""
    return all(map(is_negative, Add.make_args(value.expand())))


def _turn(problem: Problem, linkage: Linkage, index: int, kind: str) -> Expr:
    """How far a node's spring is stretched or turned."""
    if kind == "lateral":
        return linkage.deflections[index]
    after = linkage.slopes[min(index, len(linkage.slopes) - 1)]
    return factor(after - linkage.slopes[index - 1]) if kind == "hinge" else after


def _balances(problem: Problem, linkage: Linkage, reactions: list[Reaction]) -> list[Balance]:
    chain = problem.chain
    resisting = [(reaction.node, reaction.kind, reaction.symbol) for reaction in reactions]
    resisting += [
        (i, kind, k * _turn(problem, linkage, i, kind)) for i, n in enumerate(chain.nodes) for kind, k in n.springs
    ]
    beds = [span.foundation * linkage.along(chain, index) for index, span in enumerate(chain.spans)]
    balances = []
    if chain.nodes[0].lateral != RIGID:
        forces = [value for _, kind, value in resisting if kind == "lateral"]
        balances.append(Balance(say("lateral forces"), [], forces + list(map(integral, beds, chain.spans))))
    for pivot, node in enumerate(chain.nodes):
        if node.hinge == RIGID and (pivot or node.rotational == RIGID):
            continue
        spans = list(enumerate(chain.spans))[pivot:]
        upsetting = factor(Add(*(linkage.slopes[index] * integral(span.force, span) for index, span in spans)))
        restoring = [
            factor(value * (chain.nodes[index].at - node.at) if kind == "lateral" else value)
            for index, kind, value in sorted(resisting, key=lambda action: action[0])
            if (index == pivot if kind == "hinge" else index >= pivot)
        ]
        restoring += [integral(beds[index] * (X - node.at), span) for index, span in spans]
        if _is_backward(upsetting):
            upsetting, restoring = -upsetting, [-term for term in restoring]
        part = say("the part above it") if pivot else say("the whole")
        balances.append(Balance(say("about {}, for {}", node.name, part), [upsetting], restoring))
    return balances


def _geometry_step(problem: Problem, linkage: Linkage, figure: Figure) -> Step:
    chain = problem.chain
    count = len(linkage.freedoms)
    kind = "angle" if set(linkage.freedoms) <= set(linkage.slopes) else "movement"
    subject = say("the small {} {} fixes" if count == 1 else "the small {}s {} fix", kind, listing(linkage.freedoms))
    text = say("Nothing bends, so {} the displaced position ({}b).", subject, figure)
    turns = {
        angle: (index, slope) for index, (angle, slope) in enumerate(zip(linkage.angles, linkage.slopes, strict=True))
    }
    if len(turns) > 1:
        slopes = [say("{} for {}", slope, span_name(chain, index)) for index, slope in enumerate(linkage.slopes)]
        text += say("To stay on the supports, their slopes must be {}.", listing(slopes))
    moved = [say("{} by {}", n.name, y) for n, y in zip(chain.nodes, linkage.deflections, strict=True) if y != 0]
    text += say("That moves {}.", listing(moved))
    for index, node in enumerate(chain.nodes):
        for kind, stiffness in node.springs:
            turn = _turn(problem, linkage, index, kind)
            turn = factor(-turn) if kind == "hinge" and not _is_backward(-turn) else turn
            action = (
                "is moved by {} and resists with a force"
                if kind == "lateral"
                else "turns through {} and resists with a moment"
            )
            text += say(f"The spring at {{}} {action} {{}}.", node.name, turn, Mul(stiffness, turn))
    return step("geometry", "The displaced position", text)


def _separated(residual: Expr, load: Symbol) -> tuple[Expr, Expr]:
    """The two sides of residual = 0: what grows with the load, and the rest."""
    growing, rest = factor(load * residual.diff(load)), factor(-residual.xreplace({load: S.Zero}))
    return (-growing, -rest) if _is_backward(growing) else (growing, rest)


def applies(problem: Problem) -> bool:
    return is_linkage(problem.chain) and sum(node.hinge != RIGID for node in problem.chain.nodes) < MOST_BARS


def pose(problem: Problem) -> Posed:
    linkage, reactions, load = linkage_of(problem), _reactions(problem), problem.load
    balances = _balances(problem, linkage, reactions)
    found, left_over = eliminate(
        (balance.residual for balance in balances), [reaction.symbol for reaction in reactions]
    )
    sides = [_separated(expand_mul(balances[number].residual.xreplace(found)), load) for number in left_over]
    sides = [pair for pair in sides if pair != (0, 0)]
    figure = bars_figure(problem, linkage, reactions)

    lines = tuple(Statement(b.words, None, equal(summed(b.upsetting), summed(b.restoring))) for b in balances)
    text = say(
        "Equilibrium must be written for the displaced position, where the load has a lever arm. Its upsetting moment "
        "(left) must equal the restoring moment (right){}{}:",
        say(
            " of the springs and of the reaction{} {}", "s" * (len(reactions) > 1), listing(r.symbol for r in reactions)
        )
        if reactions
        else "",
        "" if problem.chain.base.lateral == RIGID else ", and the lateral forces must cancel",
    )
    blocks: list[Block] = [text, Statements(lines) if len(lines) > 1 else Equation(lines[0].equation)]
    if found:
        remaining = tuple(equal(*pair) for pair in sides)
        blocks += [
            say("These give {}, which leaves", listing(equal(*pair) for pair in found.items())),
            Equation(remaining),
        ]

    growing, held = (
        [[factor(side[part].diff(name)) for name in linkage.freedoms] for side in sides] for part in (0, 1)
    )
    rows = [[factor(k - g) for k, g in zip(*pair, strict=True)] for pair in zip(held, growing, strict=True)]
    expanded = factored(determinant(rows))
    factors = families_of(expanded, problem, [])
    equation = Equation(factors.equations, is_result=len(rows) > 1)
    steps = [
        _geometry_step(problem, linkage, figure),
        step("equilibrium", "Upsetting and restoring moments", *blocks),
        step(
            "characteristic",
            "Characteristic equation",
            *_eigenproblem(problem, linkage, held, growing, rows, expanded),
            equation,
        ),
    ]
    return Posed(figure, steps, equation, characteristic_of(problem, factors, []), (), factors.families, expanded)


def _eigenproblem(
    problem: Problem,
    linkage: Linkage,
    held: list[list[Expr]],
    growing: list[list[Expr]],
    rows: list[list[Expr]],
    expanded: Expr,
) -> list[Block]:
    if len(rows) == 1:
        (angle,) = linkage.freedoms
        product = equal(Factors(expand_mul(rows[0][0]), angle), 0)
        return [
            say(
                "That is {}. It always allows {}, the straight position. A displaced one is in equilibrium only if",
                product,
                equal(angle, 0),
            )
        ]
    vector = ImmutableMatrix(linkage.freedoms)
    geometric = ImmutableMatrix(growing) / problem.load
    pencil: Math = Relation(
        (Product((ImmutableMatrix(held), vector)), Product((problem.load, geometric, vector))), ("=",)
    )
    matrix = Determinant(ImmutableMatrix(rows).applyfunc(expand_mul))
    vanishing = equal(matrix, expanded, 0) if width(typeset(matrix)) < 40 else equal(expanded, 0)
    return [
        say("In matrix form this is an eigenvalue problem for {}:", problem.load),
        Equation(pencil),
        say("It always allows the straight position. A displaced one exists only if the determinant vanishes:"),
        Equation(vanishing),
        say("So"),
    ]
