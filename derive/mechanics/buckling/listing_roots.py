"""The step that finds the roots, and shows by a count that none is missed."""

from collections.abc import Iterator

from mpmath import fp, mp
from sympy import Add, Expr, Float, Function, S, tan

from derive.algebra.evaluate import Number, evaluate, evaluator
from derive.algebra.polynomials import collected
from derive.errors import verify
from derive.mechanics.buckling.roots import Roots, algebraic_loads, periodic
from derive.mechanics.buckling.wording import decimal, exact_then_decimal, subscripted
from derive.mechanics.figures.roots import tangent_figure, zeros_figure
from derive.mechanics.posing.families import Family
from derive.notation.forms import ELLIPSIS, Math, equal, plain, rounded
from derive.steps.blocks import Beside, Block, Figure, Table
from derive.steps.derivation import Step, step
from derive.steps.text import Text, in_words, listing, say

_MOST_ROOTS_DRAWN = 5
_SYMMETRY = {1: "symmetric", -1: "antisymmetric"}


def family_name(roots: Roots, family: Family | None) -> str:
    """Its symmetry if that tells the families apart, and otherwise its place in the equation."""
    families, shapes = list(roots.posed.families), roots.problem.spectrum.shapes
    kinds = [
        {shape.symmetry for shape, root in zip(shapes, roots.found, strict=True) if root.family == f} for f in families
    ]
    if family is None:
        return "–"
    if all(len(kind) <= 1 and 0 not in kind for kind in kinds) and len({*(k for kind in kinds for k in kind)}) == sum(
        map(len, kinds)
    ):
        own = kinds[families.index(family)]
        if own and not roots.problem.parameters:
            return _SYMMETRY[own.pop()]
    return ("first", "second", "third", "fourth", "fifth", "later")[min(families.index(family), 5)]


def family_text(roots: Roots, family: Family) -> Text:
    """How one family is solved."""
    problem, waves = roots.problem, roots.posed.waves
    n = problem.names.one("n", "m", "j")
    several = len(roots.posed.families) > 1
    subject = (
        say("In the {} family, {}", family_name(roots, family), family.equation)
        if several
        else say("Equation {}", roots.posed.equation)
    )
    if pattern := periodic(family, waves):
        is_whole = (pattern.angle / pattern.wave.symbol / problem.scale.length).is_number and roots.wave
        left = pattern.wave.symbol * problem.scale.length if is_whole else pattern.angle
        value = left.xreplace({pattern.wave.symbol: pattern.wave_at(n)})
        return say("{} holds when {}, for {}.", subject, equal(left, value), (equal(n, 1), S(2), S(3), ELLIPSIS))
    if loads := [load for load in algebraic_loads(problem, family, waves) if not load.is_nonpositive]:
        if family.equation.sides[0] == problem.load:
            return say()
        return say(
            "{} is algebraic, and gives {}.", subject, listing((equal(problem.load, load) for load in loads), " or ")
        )
    return say("{} must be solved numerically.", subject)


def _figure(roots: Roots) -> Figure | None:
    waves, found = roots.posed.waves, roots.found[:_MOST_ROOTS_DRAWN]
    numeric = [f for f in roots.posed.families if f.expression.has(Function) and not periodic(f, waves)]
    places = {f: [float(evaluate(roots.variable_at(r.value))) for r in found if r.family == f] for f in numeric}
    numeric = [family for family in numeric if places[family]]
    if not numeric or roots.digits > 90 or any(not wave.is_rising for wave in waves):
        return None
    left, right = numeric[0].equation.sides
    if len(numeric) == 1 and roots.wave and isinstance(left, tan) and places[numeric[0]][0] > 0.3:
        numbers = {name: float(mp.re(value)) for name, value in roots.problem.numbers(1).items()}
        per_unit = float(evaluate(roots.variable / roots.wave.symbol, numbers))
        other = evaluator(plain(right), fp)
        multiple = float(evaluate(left.args[0], numbers | {roots.wave.symbol: 1 / per_unit}))
        wave = roots.wave.symbol
        return tangent_figure(
            roots.variable,
            multiple,
            left,
            right,
            lambda x: float(other(numbers | {wave: x / per_unit})),
            places[numeric[0]],
            say("Each crossing is a root."),
        )
    curves = []
    for family in numeric:
        groups = collected(family.expression)
        value, size = roots.function(family.expression), roots.function(Add(*(c**2 for c in groups.values())))
        if any(abs(mp.im(value(roots.load_at(places[family][0] * t)))) > 1e-12 for t in (0.02, 0.5)):
            return None
        curves.append(
            (
                lambda x, v=value, s=size: float(mp.re(v(load := roots.load_at(mp.mpf(x))) / mp.sqrt(s(load)))),
                places[family],
            )
        )
    what = (
        "The undivided factors, scaled to fit."
        if len(curves) > 1
        else "The left side of the undivided equation, scaled to fit."
    )
    if len(curves) == 1 and numeric[0].divisor == 1:
        what = "The left side of the equation, scaled to fit."
    return zeros_figure(roots.variable, curves, say(what))


def _on_grid(value: Number, unit: Number) -> Text:
    places = -int(mp.nint(mp.log10(unit)))
    if 0 <= places < 12 and value > 1e-3:
        return say("{}", f"{float(value):.{places}f}")
    return say("{}", rounded(value, int(mp.log10(value / unit) + 1e-9) + 1))


def _bracket(roots: Roots, index: int) -> tuple[Text, Text, int, int]:
    """Round numbers on either side of a root, with no other root between them, and the count below each."""
    spectrum = roots.problem.spectrum
    below = next(earlier for earlier in range(index + 1) if spectrum.is_same(earlier, index))
    inside = spectrum.multiplicity(spectrum.loads[index])
    value = evaluate(roots.variable_at(Float(roots.found[index].number, 18)))
    for figures in range(2 if value < 10 else 3, 15):
        unit = mp.mpf(10) ** (mp.floor(mp.log10(value * (1 + 1e-13))) - figures + 1)
        low, high = (mp.ceil(value * (1 - 1e-13) / unit) - 1) * unit, (mp.floor(value * (1 + 1e-13) / unit) + 1) * unit
        counts = [spectrum.count_below(roots.load_at(end)) for end in (low, high)]
        if counts == [below, below + inside]:
            return _on_grid(low, unit), _on_grid(high, unit), below, below + inside
    verify(False, "the count isolates each root")
    raise AssertionError


def _exact_and_decimal(value: Expr) -> Math:
    first, *rest = exact_then_decimal(value)
    return equal(first, *rest) if rest else first


def _rows(roots: Roots, has_family: bool, unit: Expr | None) -> Iterator[tuple[Text, ...]]:
    for index, root in enumerate(roots.found):
        low, high, below, above = _bracket(roots, index)
        cells: list[Math | Text | str] = [str(index + 1), *[family_name(roots, root.family)] * has_family]
        cells += [say("{} to {}", low, high), say("{} and {}", str(below), str(above))]
        cells += [_exact_and_decimal(roots.variable_at(root.value))] if roots.wave else []
        cells += [decimal(root.value) if roots.wave else _exact_and_decimal(root.value)]
        cells += [decimal(root.value * unit)] if unit else []
        yield tuple(say("{}", cell) for cell in cells)


def _table(roots: Roots) -> Table:
    problem = roots.problem
    n = problem.names.one("n", "m", "j")
    has_family = len(roots.posed.families) > 1 and all(
        f.equation.sides[0] != problem.load for f in roots.posed.families
    )
    unit = problem.value(problem.scale.load)
    unit = unit if unit.is_number and unit != 1 else None
    load = subscripted(problem.load, n)
    header = [say("Mode {}", n), *[say("Family")] * has_family, say("Bracket"), say("Counts")]
    if roots.wave:
        header.append(say("{}", roots.variable.xreplace({roots.wave.symbol: subscripted(roots.wave.symbol, n)})))
    header += [say("{}", load / problem.scale.load), *[say("{}", load)] * bool(unit)]
    alignment = "c" + "l" * has_family + "cc"
    return Table(alignment.ljust(len(header), "r"), tuple(header), tuple(_rows(roots, has_family, unit)))


def _count_text(roots: Roots) -> Text:
    spectrum, found = roots.problem.spectrum, roots.found
    text = say(
        "A search can step over a root, so we also count them. The number of critical loads below any trial load "
        "equals the number of negative pivots of the member’s exact stiffness matrix, when it is cut into pieces too "
        "short to buckle alone (Wittrick–Williams). The table gives that count at both ends of a bracket on {}.",
        roots.variable,
    )
    repeated = [index for index in range(len(found)) if spectrum.multiplicity(spectrum.loads[index]) > 1]
    text += say("It is 0 below the first bracket and rises only inside the brackets, so no root is missed.")
    if repeated:
        size = spectrum.multiplicity(spectrum.loads[repeated[0]])
        text += say("Where it rises by {}, that many independent modes share one load.", in_words(size))
    if len(found) < roots.problem.options.modes:
        text += say("The member has no other critical load.")
    return text


def roots_step(roots: Roots) -> Step:
    problem, families = roots.problem, roots.posed.families
    text = say()
    for family in families:
        text += family_text(roots, family)
    if not families:
        text += say("Equation {} must be solved numerically.", roots.posed.equation)
    if roots.wave and any(_holds_unloaded(roots, family) for family in families):
        text += say("The root {} means no load, and is discarded.", equal(roots.variable, 0))
    if len(families) > 1 and (name := family_name(roots, roots.found[0].family)) != "–" and text:
        is_shared = problem.spectrum.multiplicity(problem.spectrum.loads[0]) > 1
        text += say(
            "The families share the lowest root."
            if is_shared
            else f"The {name} family has the lowest root, so it governs."
        )
    figure = _figure(roots)
    if figure:
        text += say("{} shows roughly where the roots lie, and each is then refined inside a bracket.", figure)
    paragraphs: list[Block] = [paragraph for paragraph in (text, _count_text(roots)) if paragraph]
    return step("roots", "Roots", *([Beside(tuple(paragraphs), figure)] if figure else paragraphs), _table(roots))


def _holds_unloaded(roots: Roots, family: Family) -> bool:
    assert roots.wave
    return bool(family.expression.xreplace({roots.wave.symbol: S.Zero}) == 0)
