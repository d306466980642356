"""The greatest stress in a member whose section or axial force changes along it."""

from collections.abc import Sequence
from itertools import pairwise

from sympy import Float

from derive.algebra.evaluate import real_function
from derive.algebra.roots import bisected
from derive.mechanics.bending.loaded import Loaded
from derive.model.symbols import X
from derive.steps.plot import evenly


def greatest_stress(loaded: Loaded, sections: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """The stress and its place, from each span's area and section modulus. The member must be given in numbers."""
    moment, length = loaded.response.moment, float(loaded.value(loaded.chain.length))
    unit = float(loaded.at_applied(loaded.unit_of(2)))
    found = []
    for span, shape, (low, high), (area, modulus) in zip(
        loaded.chain.spans, moment.spans, pairwise(moment.bounds), sections, strict=True
    ):
        force = real_function(loaded.at_applied(span.force).xreplace({X: X * Float(length)}), X)

        def stress(x: float, force=force, shape=shape, area=area, modulus=modulus) -> float:  # type: ignore[no-untyped-def]
            return float(abs(force(x)) / area + abs(shape(x) * unit) / modulus)

        def slope(x: float, stress=stress) -> float:  # type: ignore[no-untyped-def]
            return float(stress(x + 1e-6) - stress(x - 1e-6))

        inner = evenly(low + 2e-6, high - 2e-6, 40)
        crests = [bisected(slope, a, b) for a, b in pairwise(inner) if slope(a) > 0 >= slope(b)]
        found += [(stress(x), x * length) for x in (low, *crests, high)]
    return max(found)
