"""Chooses the way to the characteristic equation that suits the member."""

from derive.mechanics.posing import bars, fourth_order, heavy, second_order, transfer
from derive.mechanics.posing.linkage import is_linkage
from derive.mechanics.posing.posed import Posed
from derive.mechanics.problem.problem import Problem


def pose(problem: Problem) -> Posed:
    chain, wanted = problem.chain, problem.options.route
    routes = {"second-order": second_order, "fourth-order": fourth_order}
    if wanted and routes[wanted].applies(problem) and not is_linkage(chain):
        return routes[wanted].pose(problem)
    if is_linkage(chain) and len(chain.spans) <= bars.MOST_BARS:
        name, method = "the equilibrium of rigid bars", bars.pose
    elif second_order.applies(problem):
        name, method = "the second-order route", second_order.pose
    elif fourth_order.applies(problem):
        name, method = "the fourth-order route", fourth_order.pose
    elif heavy.applies(problem):
        name, method = "the equation for the slope", heavy.pose
    else:
        name, method = "transfer matrices", transfer.pose
    if wanted:
        problem.warnings.append(f"The {wanted} route does not suit this member, so the sheet uses {name}.")
    return method(problem)
