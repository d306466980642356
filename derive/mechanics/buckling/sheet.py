"""Puts the steps of a buckling sheet in order, and gathers its results."""

from dataclasses import replace

from derive.mechanics.beyond.postbuckling import postbuckling
from derive.mechanics.buckling import extras
from derive.mechanics.buckling.alignment import alignment_step
from derive.mechanics.buckling.checks import checks_step
from derive.mechanics.buckling.critical_load import critical_step
from derive.mechanics.buckling.limits import limits_step
from derive.mechanics.buckling.modes import modes_step
from derive.mechanics.buckling.opening import assumptions_step, default_title, is_bars, opening_blocks
from derive.mechanics.buckling.parameter import closed_form, parameter_step
from derive.mechanics.buckling.results import solution_of
from derive.mechanics.buckling.roots import Roots
from derive.mechanics.buckling.roots_step import roots_step
from derive.mechanics.buckling.stress import stress_step
from derive.mechanics.posing.bars import stability_step
from derive.mechanics.posing.routes import pose
from derive.mechanics.problem.problem import Problem
from derive.steps.blocks import Beside
from derive.steps.derivation import Derivation, Step
from derive.steps.text import say


def derive_buckling(problem: Problem) -> Derivation:
    posed = pose(problem)
    roots = Roots(problem, posed)
    optional = _optional_steps(roots)
    steps: list[Step | None] = [
        assumptions_step(problem),
        posed.steps[0],
        optional.pop("trial-solution", None),
        *posed.steps[1:],
    ]
    steps += [alignment_step(problem, posed), limits_step(roots)]
    closing: list[Step | None] = []
    if problem.parameters:
        load, length_factor = closed_form(roots), None
        _add_or_join(steps, parameter_step(roots, load))
    else:
        load, length_factor, critical = critical_step(problem, roots)
        has_stress = length_factor is not None and length_factor.is_number and problem.chain.is_classical
        is_single = is_bars(problem) and len(roots.found) == 1 and problem.options.modes > 1
        if is_single:
            _add_or_join(steps, critical)
        else:
            steps += [roots_step(roots), critical, modes_step(roots)]
        closing += [*optional.values(), None if is_single else checks_step(roots, has_stress)]
        closing += [stress_step(problem, length_factor)] if has_stress else []
    steps.append(stability_step(problem) if is_bars(problem) else None)
    beyond, path = postbuckling(roots) if problem.case.postbuckling_angles else ([], ())
    steps = [*steps, *closing, *beyond]
    held = " The other loads stay as they are." * problem.chain.has_held_load
    if is_bars(problem):
        question = say(
            "We look for the smallest {} that can hold it in a slightly displaced position.{}", problem.load, held
        )
    else:
        question = say("We look for the smallest {} that can hold it in a slightly bent shape.{}", problem.load, held)
    return Derivation(
        problem.case.title or default_title(problem),
        (*opening_blocks(problem, question), posed.figure),
        tuple(step for step in steps if step and step.blocks),
        solution_of(roots, load, length_factor, path),
    )


def _add_or_join(steps: list[Step | None], last: Step) -> None:
    """A step of one sentence and at most one formula closes the characteristic equation's step instead."""
    index = next(index for index, step in enumerate(steps) if step and step.key == "characteristic")
    if len(last.blocks) > 2 or any(isinstance(block, Beside) for block in last.blocks):
        steps.append(last)
    elif found := steps[index]:
        steps[index] = replace(found, blocks=found.blocks + last.blocks)


def _optional_steps(roots: Roots) -> dict[str, Step]:
    builders = {
        "trial-solution": extras.trial_solution_step,
        "symmetry": extras.symmetry_step,
        "half-column": extras.half_column_step,
    }
    steps = {}
    for name, build in builders.items():
        if name in roots.problem.options.include:
            if built := build(roots):
                steps[name] = built
            else:
                roots.problem.warnings.append(f"The step {name} is left out: it is for {extras.APPLIES_TO[name]}.")
    return steps
