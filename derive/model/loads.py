"""Loads on the member. Compression is positive, and the base carries all axial load."""

from dataclasses import dataclass

from sympy import Expr

from derive.model.symbols import make_exact


@dataclass(frozen=True)
class AxialLoad:
    """A force along the member, at the top unless `at` is given."""

    force: Expr
    at: Expr | None = None
    eccentricity: Expr = 0

    def __post_init__(self) -> None:
        make_exact(self, "force", "at", "eccentricity")


@dataclass(frozen=True)
class Weight:
    """An axial load per unit length over the whole member; it may be a polynomial in x."""

    intensity: Expr

    def __post_init__(self) -> None:
        make_exact(self, "intensity")


Load = AxialLoad | Weight
