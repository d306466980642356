"""Chooses the way to the characteristic equation that suits the member."""

from derive.algebra.polynomials import TooManyTerms
from derive.mechanics.posing import bars, fourth_order, heavy, second_order, transfer
from derive.mechanics.posing.posed import Posed
from derive.mechanics.problem.problem import Problem
from derive.steps.text import say

_ROUTES = {
    "the equilibrium of rigid bars": bars,
    "the second-order route": second_order,
    "the fourth-order route": fourth_order,
    "the equation for the slope": heavy,
}


def pose(problem: Problem) -> Posed:
    wanted = f"the {problem.options.route} route" if problem.options.route else None
    suitable = [name for name, route in _ROUTES.items() if route.applies(problem)]
    name = wanted if wanted in suitable and not bars.applies(problem) else next(iter(suitable), None)
    posed: Posed
    try:
        posed = _ROUTES[name].pose(problem) if name else transfer.pose(problem)
    except TooManyTerms:
        reason = say(
            "Multiplied out, this member’s determinant is too long to read, so we leave it as a product of matrices."
        )
        name, posed = None, transfer.pose(problem, reason)
    if wanted and name != wanted:
        used = name or "transfer matrices"
        problem.warnings.append(f"{wanted.capitalize()} does not suit this member, so the sheet uses {used}.")
    return posed
