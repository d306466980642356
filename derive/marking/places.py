"""Finds where along the member a sentence means each of its claims."""

import re

from derive.notation.working.clauses import Clause
from derive.notation.working.tree import COORDINATE, Node, texts


def is_place(clause: Clause) -> bool:
    """Such as x = 0, or 0 < x < L."""
    is_range = (
        len(clause.sides) > 1
        and any(side.text in ("x", "z") for side in clause.sides)
        and all(sign in "<≤>≥" for sign in clause.signs)
    )
    return is_range or (
        clause.signs[:1] == ["="]
        and bool(clause.sides)
        and clause.sides[0].kind == "name"
        and clause.sides[0].text in ("x", "z", "x_1", "x_2")
    )


def places_of(clause: Clause, sentence: list[Clause]) -> list[Node]:
    """Where a claim is meant: y = 0 at x = 0 and at x = L, or else at x = 0, y = 0."""
    if not texts("curve", *clause.sides) and COORDINATE.text not in texts("name", *clause.sides):
        return []
    points = [other for other in sentence if is_place(other) and other.signs[0] == "="]
    index, found = next(n for n, other in enumerate(sentence) if other is clause), list[Node]()
    leads = bool(points) and not any(
        other.is_relation and not is_place(other) and texts("curve", *other.sides)
        for other in sentence[: sentence.index(points[0])]
    )
    neighbours = sentence[:index][::-1] if leads else sentence[index + 1 :]
    for other in neighbours:
        if other in points and (leads or re.search(r"\b(at|when|for|and)\b", other.before) or found):
            found += [other.sides[1], *other.lower[1:2], *other.more]
        elif found and other.is_relation:
            break
        elif found and not leads and other.before == "and" and other.sides:
            found.append(other.sides[0])
    return found
