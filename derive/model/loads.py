"""Loads on the member. Compression is positive, and the base carries all axial load."""

from dataclasses import dataclass

from sympy import Expr

from derive.model.symbols import make_exact


@dataclass(frozen=True)
class AxialLoad:
    """A force along the member, at the top unless `at` is given. With `drop` it is a weight that falls that far.

    A pinned base takes the load at the same eccentricity, unless `base_eccentricity` is given.
    """

    force: Expr
    at: Expr | None = None
    eccentricity: Expr = 0
    base_eccentricity: Expr | None = None
    drop: Expr | None = None

    def __post_init__(self) -> None:
        make_exact(self, "force", "at", "eccentricity", "base_eccentricity", "drop")


@dataclass(frozen=True)
class Weight:
    """An axial load per unit length over the whole member; it may be a polynomial in x."""

    intensity: Expr

    def __post_init__(self) -> None:
        make_exact(self, "intensity")


@dataclass(frozen=True)
class LateralLoad:
    """A force along +y, at the top unless `at` is given. With `drop` it is a weight that falls that far."""

    force: Expr
    at: Expr | None = None
    drop: Expr | None = None

    def __post_init__(self) -> None:
        make_exact(self, "force", "at", "drop")


@dataclass(frozen=True)
class Couple:
    """A couple that turns the member toward positive slope, at the top unless `at` is given."""

    moment: Expr
    at: Expr | None = None

    def __post_init__(self) -> None:
        make_exact(self, "moment", "at")


@dataclass(frozen=True)
class DistributedLoad:
    """A load per unit length along +y, which may depend on x. It runs to the top unless `end` is given."""

    intensity: Expr
    start: Expr = 0
    end: Expr | None = None

    def __post_init__(self) -> None:
        make_exact(self, "intensity", "start", "end")


Load = AxialLoad | Weight | LateralLoad | Couple | DistributedLoad
