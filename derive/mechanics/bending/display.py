"""How a result is written: its formula if that is short, and its number if it has one."""

from collections.abc import Sequence

from sympy import Expr, Float, Function, Symbol

from derive.mechanics.bending.analysis import Finding
from derive.mechanics.buckling.wording import decimal
from derive.mechanics.problem.structure import Structure
from derive.notation.forms import Math, Relation, as_written, equal, filled
from derive.notation.measure import width
from derive.notation.printer import typeset
from derive.steps.blocks import Block, Equation
from derive.steps.text import Text, listing, say

LINE_EMS = 38
_LONGEST_SUBSTITUTION = 22


def fits(math: Math, lines: float = 1) -> bool:
    """Whether it fills no more than so many lines. A fraction cannot break, so each must fit on one."""
    is_huge = isinstance(math, Expr) and math.count_ops() > 60 * lines
    return not is_huge and width(typeset(math)) <= lines * LINE_EMS


def given_numbers(loaded: Structure, formula: Expr) -> dict[Expr, Expr] | None:
    """The value of each symbol of a formula, if they are all numbers."""
    values = {name: loaded.at_applied(name) for name in formula.free_symbols}
    return (
        {name: as_written(value) for name, value in values.items()}
        if all(v.is_number for v in values.values())
        else None
    )


def substitution(loaded: Structure, formula: Expr) -> list[Math]:
    """The formula with numbers in it, if there are any and it stays short."""
    numbers = None if formula.has(Function) or formula.is_Atom else given_numbers(loaded, formula)
    shown = filled(formula, numbers) if numbers else None
    return [shown] if shown is not None and width(typeset(shown)) <= _LONGEST_SUBSTITUTION else []


def sides_of(finding: Finding, lines: float = 1) -> list[Math]:
    """Empty if there is nothing that can be shown."""
    sides: list[Math] = []
    if finding.formula is not None and fits(finding.formula, lines):
        sides.append(finding.formula)
    is_plain = (
        bool(sides) and (finding.formula == 0 or finding.formula.free_symbols == finding.multiple.free_symbols)
        if finding.multiple is not None
        else True
    )
    if finding.multiple is not None and finding.value is not None:
        if not is_plain and not (sides and finding.value.is_number):
            sides.append(finding.multiple)
        if finding.value.is_number and finding.value != 0:
            sides.append(decimal(finding.value) if not finding.value.is_Integer else finding.value)
    return [
        side
        for index, side in enumerate(sides)
        if not index or not (isinstance(side, Float) and side == sides[index - 1])
    ]


def boxed(relations: Sequence[Relation]) -> list[Block]:
    """Side by side where they fit."""
    rows: list[list[Relation]] = []
    for relation in relations:
        if rows and fits((*rows[-1], relation), 0.95):
            rows[-1].append(relation)
        else:
            rows.append([relation])
    return [Equation(tuple(row), is_result=True) for row in rows]


def stated(findings: Sequence[Finding]) -> tuple[list[Relation], Text]:
    """An equation for each finding that can be shown, and a sentence about those that are too long."""
    sides = {finding.name: sides_of(finding) for finding in findings}
    long: list[Symbol] = [f.name for f in findings if not sides[f.name] and f.value is not None]
    remark = say("The formula for {} is too long to print; derive solve gives it.", listing(long)) if long else say()
    return [equal(name, *own) for name, own in sides.items() if own], remark
