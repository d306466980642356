"""The transfer-matrix route, for members with many spans or with no solution in closed form."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from sympy import Expr, ImmutableMatrix, Matrix, S, Symbol

from derive.algebra.polynomials import determinant
from derive.mechanics.chain import Chain
from derive.mechanics.figures.element import element_figure
from derive.mechanics.posing import field_matrices as matrices
from derive.mechanics.posing.field_matrices import (
    MOMENT,
    SHEAR,
    end_constraints,
    field_matrix,
    inner_constraints,
    point_matrix,
)
from derive.mechanics.posing.fourth_order import element_equilibrium, element_names
from derive.mechanics.posing.posed import Posed
from derive.mechanics.posing.series import as_polynomial, series_blocks, series_of_determinant
from derive.mechanics.posing.transfer_values import ClosedTransfer
from derive.mechanics.posing.waves import force_signs, linear_wave
from derive.mechanics.problem.problem import Problem
from derive.model.symbols import X
from derive.notation.forms import ELLIPSIS, Determinant, Factors, Labelled, Math, Terms, ValueAt, equal
from derive.steps.blocks import Block, Equation
from derive.steps.derivation import Step, step
from derive.steps.solution import Characteristic
from derive.steps.text import Text, in_words, listing, say

_KINDS = {1: "in compression", -1: "in tension", 0: "without axial force", None: "that is rigid"}
_MOST_FACTORS_SHOWN = 12
_LARGEST_SHOWN = 7


class _Notation:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.chain = problem, problem.chain
        y, moment, shear, self.force = element_names(problem)
        self.state = [y, problem.names.signed("theta", "phi"), moment, shear]
        self.field, self.point, self.entry = (problem.names.one(*c).name for c in (("T", "U"), ("S", "Z"), ("t", "u")))

    def span_matrix(self, index: int | None) -> Symbol:
        count = len(self.chain.spans)
        number = "i" if index is None else count - index if self.chain.from_top else index + 1
        return Symbol(f"{self.field}_{number}" if count > 1 else self.field)

    def product(self) -> Expr:
        factors = []
        for index, node in enumerate(self.chain.nodes):
            factors += [self.span_matrix(index - 1)] * bool(index) + [Symbol(f"{self.point}_{node.name}")] * bool(
                node.springs
            )
        factors.reverse()
        return Factors(*(factors if len(factors) <= _MOST_FACTORS_SHOWN else [*factors[:3], ELLIPSIS, *factors[-3:]]))


def applies(problem: Problem) -> bool:
    return True


def pose(problem: Problem, reason: Text | None = None) -> Posed:
    chain, notation = problem.chain, _Notation(problem)
    kinds = [None if span.is_rigid else sign for span, sign in zip(chain.spans, force_signs(problem), strict=True)]
    figure = element_figure(problem, notation.state[MOMENT], notation.state[SHEAR], notation.force)
    blocks, _ = element_equilibrium(problem, figure)
    first_order = _first_order(notation)
    blocks += [
        say(
            "Bending makes the curvature the moment over the rigidity. With the slope {}, the state {} therefore obeys",
            notation.state[1],
            say("({})", tuple(notation.state)),
        ),
        first_order,
    ]
    closing, equation = _determinant_step(notation, reason or say())
    steps = [
        step("equilibrium", "Equilibrium of an element", *blocks),
        _matrices_step(notation, kinds, first_order),
        closing,
    ]
    if not all(span.is_prismatic for span in chain.spans):
        steps[-1] = replace(closing, blocks=(*closing.blocks, *series_of_determinant(problem)))
        return Posed(figure, steps, equation, Characteristic(equation.math, lambda: as_polynomial(problem)))
    symbols = problem.names.numbered(len(kinds), "k", "alpha", "mu")[:: -1 if chain.from_top else 1]
    waves = [
        linear_wave(symbol, kind * span.force / span.EI, problem.load) if kind else None
        for symbol, kind, span in zip(symbols, kinds, chain.spans, strict=True)
    ]
    closed = ClosedTransfer(problem, kinds, waves)
    characteristic = Characteristic(equation.math, closed.expression)
    return Posed(figure, steps, equation, characteristic, [wave for wave in waves if wave], residual=closed.number)


def _first_order(notation: _Notation) -> Equation:
    problem, spans = notation.problem, notation.chain.spans
    y, slope, moment, shear = map(problem.function, notation.state)
    bed = (
        spans[0].foundation
        if len(spans) == 1
        else problem.names.one("beta", "k_f") * int(any(s.foundation != 0 for s in spans))
    )
    rigidity = spans[0].EI if len(spans) == 1 else Symbol("EI")
    rates = (slope, moment / rigidity, Terms(shear, -notation.force * slope), -bed * y)
    equations = [equal(name.diff(X), rate) for name, rate in zip((y, slope, moment, shear), rates, strict=True)]
    if len(spans) == 1 and notation.force != spans[0].force:
        equations.append(equal(notation.force, spans[0].force))
    return Equation(tuple(equations))


def _matrices_step(notation: _Notation, kinds: Sequence[int | None], first_order: Equation) -> Step:
    problem, chain = notation.problem, notation.chain
    matrix = notation.span_matrix(None)
    opening = say(
        "These equations are linear, so the state at the end of {} is a matrix {} times the state at its start.",
        "the column" if len(chain.spans) == 1 else say("span {}", Symbol("i")),
        matrix,
    )
    blocks: list[Block] = []
    length, wave = problem.names.one("l", "h"), problem.names.one("k", "alpha", "mu")
    generic = {
        matrices.LENGTH: length,
        matrices.WAVE: wave,
        matrices.RIGIDITY: Symbol("EI"),
        matrices.FORCE: notation.force,
    }
    for kind in dict.fromkeys(kind for kind, span in zip(kinds, chain.spans, strict=True) if span.is_prismatic):
        size = abs(Symbol(str(notation.force))) if kind == -1 else notation.force
        defining = say(", with {}", equal(wave**2, size / Symbol("EI"))) if kind else ""
        opening += say(
            "For a uniform span {}, of its own length {} and rigidity {}{}, integrating {} gives"
            if kind is not None
            else "For a span {}, of length {}{}{}, integrating {} gives",
            _KINDS[kind],
            length,
            Symbol("EI") if kind is not None else "",
            defining,
            first_order,
        )
        blocks += [opening, Equation(equal(matrix, field_matrix(kind).xreplace(generic)))]
        opening = say()
    if not all(span.is_prismatic for span in chain.spans):
        blocks += series_blocks(problem, opening, _varying(notation), first_order)
    blocks += _point_blocks(notation)
    return step("solution", "Transfer matrices" if len(chain.spans) > 1 else "Solution by power series", *blocks)


def _point_blocks(notation: _Notation) -> list[Block]:
    springs, roles = [], []
    for kind, role, generic in (
        ("lateral", "a lateral spring {}", "k_s"),
        ("rotational", "a rotational spring {}", "k_r"),
        ("hinge", "a spring {} across a hinge", "k_h"),
    ):
        own = {stiffness for node in notation.chain.nodes for other, stiffness in node.springs if other == kind}
        springs.append(S.Zero if not own else own.pop() if len(own) == 1 else Symbol(generic))
        roles += [say(role, springs[-1])] * bool(springs[-1])
    if not roles:
        return []
    text = say("At a point with {}, the state is multiplied by the matrix", listing(roles, " or "))
    return [text, Equation(equal(Symbol(notation.point), point_matrix(*springs)))]


def _varying(notation: _Notation) -> Text:
    names = [notation.span_matrix(index) for index, span in enumerate(notation.chain.spans) if not span.is_prismatic]
    return (
        listing(sorted(names, key=lambda name: (len(name.name), name.name)))
        if len(names) <= 6
        else say("the spans that vary")
    )


def _pattern(chain: Chain, start: int, stop: int) -> Matrix:
    """The product from just past one node to another, with 2 for each entry that is not exactly 0 or ±1."""
    product = [[int(row == column) for column in range(4)] for row in range(4)]

    def apply(matrix: Sequence[Sequence[Any]]) -> None:
        product[:] = [
            [min(sum(a * line[c] for a, line in zip(row, product, strict=True)), 2) for c in range(4)] for row in matrix
        ]

    for index in range(start, stop + 1):
        if index > start:
            span = chain.spans[index - 1]
            apply([[2] * 4] * 4 if span.foundation != 0 else [[1, 2, 2, 2], [0, 2, 2, 2], [0, 2, 2, 2], [0, 0, 0, 1]])
        if chain.nodes[index].springs and (index > start or start == 0):
            apply([[e if e in (0, 1) else 2 for e in row] for row in point_matrix(*chain.nodes[index][2:]).tolist()])
    return Matrix(product)


def _entries(
    notation: _Notation, unknowns: list[tuple[int, int]], conditions: list[tuple[int, int]]
) -> Iterator[list[Expr]]:
    nodes = notation.chain.nodes
    for stop, row in conditions:
        line = []
        for start, column in unknowns:
            known = _pattern(notation.chain, start, stop)[row, column] if start < stop else S.Zero
            name = Symbol(f"{notation.entry}_{row + 1}{column + 1}")
            stretch = Symbol(("," * (len(nodes) > 12)).join((nodes[start].name, nodes[stop].name)))
            line.append(known if known != 2 else Labelled(name, stretch) if len(unknowns) > 2 else name)
        yield line


def _determinant_step(notation: _Notation, reason: Text) -> tuple[Step, Equation]:
    chain, state = notation.chain, notation.state
    nodes, last = chain.nodes, len(chain.spans)
    inner = [(index, c) for index in range(1, last) for c in inner_constraints(nodes[index])]
    unknowns = sorted((0, c.jumps) for c in end_constraints(nodes[0])) + [(index, c.jumps) for index, c in inner]
    conditions = [(index, c.vanishes) for index, c in inner] + sorted(
        (last, c.vanishes) for c in end_constraints(nodes[-1])
    )

    def ends(index: int) -> Math:
        return equal(*(state[part] for part in sorted(c.vanishes for c in end_constraints(nodes[index]))), 0)

    blocks: list[Block] = []
    whole = Symbol(notation.field)
    if len(notation.product().args) > 1:
        whole = Symbol(f"{notation.field}_{nodes[0].name}{nodes[-1].name}")
        blocks += [
            reason
            + say(
                "From {} to {} the matrices multiply, each acting on the result of the last:",
                nodes[0].name,
                nodes[-1].name,
            )
        ]
        blocks += [Equation(equal(whole, notation.product()))]
    outside = ", outside any spring," if nodes[0].springs or nodes[-1].springs else ""
    text = say(
        "At {}{} we have {}, which leaves {} unknown. At {} we need {}.",
        *(nodes[0].name, outside, ends(0), listing(state[part] for _, part in unknowns[:2]), nodes[-1].name, ends(-1)),
    )
    for constraint in dict.fromkeys(constraint for _, constraint in inner):
        places = [nodes[index].name for index, other in inner if other == constraint]
        text += say(
            "At {} we need {}, and the jump in {} there is a further unknown.",
            listing(places) if len(places) <= 8 else f"each of {len(places)} inner points",
            equal(state[constraint.vanishes], 0),
            state[constraint.jumps],
        )
    entry = Symbol(f"{notation.entry}_mn")
    text += say(
        "Write {} for the entry in row {} and column {} of {}.",
        Labelled(entry, Symbol("XY")) if inner else entry,
        *(Symbol(letter) for letter in "mn"),
        "the product from point X to point Y" if inner else whole,
    )
    text += say("A bent shape exists only if the determinant of the {} conditions vanishes", in_words(len(conditions)))
    if len(unknowns) > _LARGEST_SHOWN:
        name = notation.problem.names.one("D", "Delta")
        text = say(
            "{}. Its entry for a condition at Y and an unknown at X is such a {}, or 0 if Y does not lie beyond X. "
            "Call it {}:",
            text,
            Symbol(notation.entry),
            name,
        )
        equation = Equation(equal(ValueAt(name, 0, chain.load), 0), is_result=True)
    else:
        rows = list(_entries(notation, unknowns, conditions))
        shown: list[Math] = [Determinant(ImmutableMatrix(rows))]
        if len(rows) == 2:
            shown.append(determinant(rows))
        text = say("{}:", text)
        equation = Equation(equal(*shown, 0), is_result=True)
    return step("characteristic", "Characteristic equation", *blocks, text, equation), equation
