"""Results without a sheet."""

from typing import Any

from derive.api.cases import CaseLike, derivation_of
from derive.model.options import Options
from derive.steps.solution import Solution


def solve(
    case: CaseLike,
    /,
    *,
    modes: int = 3,
    route: str | None = None,
    origin: str = "base",
    digits: int = 16,
    **given: Any,
) -> Solution:
    """The results of a case as sympy objects. Other keywords give values to its symbols."""
    return derivation_of(case, given, Options(modes, route, origin, digits=digits))[1].solution
