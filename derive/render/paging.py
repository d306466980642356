"""Estimates heights on the printed page, so that the last page is never left with a few lines."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from derive.notation.boxes import Box, Fence, Grid, is_tall, items_of
from derive.notation.forms import Math
from derive.notation.measure import lines
from derive.notation.printer import typeset
from derive.steps.blocks import Beside, Block, Bullets, Equation, Figure, Statements, Table
from derive.steps.derivation import Derivation
from derive.steps.drawing import ems
from derive.steps.text import Text

EM = 0.385  # centimetres, at 11 pt
_LINE = 0.48
_HEADING = 1.0
_LEAST_ON_LAST_PAGE, _MOST_KEPT_TOGETHER = 6.2, 12.5


def _formula(formula: Math, room: float) -> float:
    def height(line: Box) -> float:
        grids = [item.body for item in items_of(line) if isinstance(item, Fence) and isinstance(item.body, Grid)]
        return max([len(grid.rows) * _LINE for grid in grids] + [0.95 if is_tall(line) else 0.55])

    return sum(map(height, lines(typeset(formula), room / EM - 3.5)))


def _height(blocks: Iterable[Block], room: float) -> float:
    total = 0.0
    for block in blocks:
        match block:
            case Equation():
                total += _formula(block.math, room) + 0.4
            case Statements():
                total += sum(_formula(line.equation, room) + 0.2 for line in block.lines)
            case Bullets():
                total += _height(block.items, room)
            case Table():
                total += (len(block.rows) + 2) * _LINE
            case Figure():
                total += max(panel.drawing.bounds[3] - panel.drawing.bounds[1] for panel in block.panels) + 1.2
            case Beside():
                side = block.figure.width
                total += max(_height(block.blocks, max(room - side, 6)), _height([block.figure], side))
            case _:
                total += math.ceil(0.92 * ems(block) * EM / room) * _LINE + 0.15
    return total


class Closing(NamedTuple):
    """Where the part starts that stays on one page."""

    step: int
    block: int


def closing_part(derivation: Derivation, room: float) -> Closing | None:
    """The shortest end that fills enough of a page and starts with a heading or a paragraph."""
    total, best = 0.0, None
    for number, step in reversed(list(enumerate(derivation.steps))):
        for index, block in reversed(list(enumerate(step.blocks))):
            total += _height([block], room) + _HEADING * (not index)
            if total > _MOST_KEPT_TOGETHER:
                return best
            if not index or (isinstance(block, Text | Beside) and index > 1):
                best = Closing(number, index)
                if total > _LEAST_ON_LAST_PAGE:
                    return best
    return None
