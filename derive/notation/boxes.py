"""A formula as nested boxes. The printer lays one out once; LaTeX, MathML and plain text are written from it."""

from typing import Literal, NamedTuple, TypeAlias

Kind = Literal["variable", "number", "word", "function", "binary", "relation", "mark", "dot", "bracket", "space"]


class Glyph(NamedTuple):
    text: str
    kind: Kind


class Row(NamedTuple):
    items: tuple["Box", ...]


class Scripts(NamedTuple):
    base: "Box"
    sub: "Box | None"
    sup: "Box | None"


class Stack(NamedTuple):
    numerator: "Box"
    denominator: "Box"


class Radical(NamedTuple):
    body: "Box"


class Fence(NamedTuple):
    opening: str
    body: "Box"
    closing: str


class Grid(NamedTuple):
    rows: tuple[tuple["Box", ...], ...]


Box: TypeAlias = Glyph | Row | Scripts | Stack | Radical | Fence | Grid

SPACE_EMS = (0.17, 1.0, 2.0)
THIN_SPACE = Glyph(" ", "space")
QUAD_SPACE = Glyph("  ", "space")
WIDE_SPACE = Glyph("   ", "space")


def row(*boxes: Box) -> Box:
    """The boxes side by side, with nested rows flattened."""
    items = tuple(item for box in boxes for item in items_of(box))
    return items[0] if len(items) == 1 else Row(items)


def items_of(box: Box) -> tuple[Box, ...]:
    return box.items if isinstance(box, Row) else (box,)


def is_tall(box: Box) -> bool:
    if isinstance(box, Row):
        return any(map(is_tall, box.items))
    if isinstance(box, Scripts):
        return is_tall(box.base)
    if isinstance(box, Radical | Fence):
        return is_tall(box.body)
    return not isinstance(box, Glyph)
