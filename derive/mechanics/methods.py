"""Chooses the kind of derivation that a case calls for."""

from derive.mechanics.problem.problem import Problem
from derive.model.case import Case
from derive.model.loads import AxialLoad
from derive.model.options import Options
from derive.steps.derivation import Derivation


def derive_case(case: Case, options: Options) -> Derivation:
    problem = Problem(case, options)
    if any(isinstance(load, AxialLoad) and problem.value(load.eccentricity) != 0 for load in case.loads):
        from derive.mechanics.beyond.secant import derive_secant

        return derive_secant(problem)
    from derive.mechanics.buckling.sheet import derive_buckling

    return derive_buckling(problem)
