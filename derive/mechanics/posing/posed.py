"""What each way of posing a problem hands on to the rest of the sheet."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sympy import Expr, Symbol

from derive.algebra.evaluate import Number
from derive.mechanics.posing.families import Family
from derive.mechanics.posing.system import System
from derive.mechanics.posing.waves import Wave
from derive.steps.blocks import Equation, Figure
from derive.steps.derivation import Step
from derive.steps.solution import Characteristic


class Posed(NamedTuple):
    figure: Figure
    steps: list[Step]
    equation: Equation  # the characteristic equation, to cite
    characteristic: Characteristic
    waves: Sequence[Wave] = ()
    families: Sequence[Family] = ()  # none if the determinant is not multiplied out
    determinant: Expr | None = None
    system: System | None = None
    residual: Callable[[Number], Number] | None = None  # stands in for the families, from the scaled load

    @property
    def where(self) -> dict[Symbol, Expr]:
        return {wave.symbol: wave.value for wave in self.waves}
