"""Applies the case's design rule to the column."""

from collections.abc import Iterator
from dataclasses import fields

from sympy import Expr, Min, S

from derive.design.calculation import Undetermined
from derive.design.critical import Critical, as_load, axial_force
from derive.design.curves import curve_figure
from derive.design.example import YIELD, E, Example
from derive.design.rules import classical, codes
from derive.design.rules.rule import Bent, Column, Rule
from derive.design.writing import Item, Writer
from derive.errors import DeriveError, suggestion
from derive.mechanics.buckling.wording import subscripted
from derive.model.design import PRESETS, Design
from derive.model.loads import AxialLoad
from derive.notation.forms import Quotient, rounded
from derive.notation.units import LENGTH, PURE
from derive.steps.blocks import Beside
from derive.steps.text import say

RULES = classical.RULES | codes.RULES
_SYNONYMS = {"aluminium": "aluminum", "rankine-gordon": "rankine", "eurocode3": "eurocode-3", "ec3": "eurocode-3"}


def rule_of(design: Design) -> Rule:
    method = _SYNONYMS.get(design.method, design.method.replace("aluminium", "aluminum"))
    if method not in RULES:
        raise DeriveError(f'[design] method: there is no rule "{design.method}". {suggestion(design.method, RULES)}')
    rule = RULES[method]
    for key in (each.name for each in fields(design) if each.name not in ("method", "compare", *rule.keys)):
        if getattr(design, key) not in (None, "") and not design.compare:
            owners = ", ".join(name for name, other in RULES.items() if key in other.keys)
            raise DeriveError(f"[design] {key}: {method} does not take it. Remove it, or use one of {owners}.")
    return rule


def offset_symbol(example: Example, value: Expr, *choices: str) -> Expr:
    """The magnitude of an eccentricity or a bow, under the symbol that the sheet has for it."""
    calculation = example.calculation
    size = -value if calculation.value(value).is_negative else value
    if calculation.value(size) == 0 or size.free_symbols:
        return S.Zero if calculation.value(size) == 0 else size
    stated = example.structure.givens.stated
    own = next(
        (
            name
            for name, other in stated.items()
            if other == size and name.name.split("_")[0] in {c.split("_")[0] for c in choices}
        ),
        None,
    )
    return own or calculation.give(example.names.one(*choices), size, LENGTH)


def eccentricity(example: Example) -> Expr:
    """The largest, at either end."""
    loads = [load for load in example.case.loads if isinstance(load, AxialLoad)]
    offsets = [
        offset_symbol(example, value, "e", "e_0")
        for load in loads
        for value in (load.eccentricity, load.base_eccentricity)
        if value
    ]
    largest = S.Zero
    for offset in offsets:
        is_less = largest == 0 or example.calculation.is_at_most(
            largest,
            offset,
            (say("{} is the larger eccentricity", offset), say("{} is the larger eccentricity", largest)),
        )
        if is_less is None:
            example.calculation.number(offset / largest, "choosing the larger eccentricity")
        largest = offset if is_less else largest
    return largest


def column_of(example: Example, critical: Critical) -> Column | None:
    """None unless the member has one section and one axial force."""
    governing, bending, material = critical.governing, critical.bending, example.case.material
    if not (governing and bending and governing.slenderness):
        return None
    (section,) = example.distinct
    bow = offset_symbol(example, example.case.member.bow, "a", "delta_0")
    inertia = example.inertia(section, bending.plane.axis)
    return Column(
        example.calculation,
        example.names,
        example.case.design or Design(),
        section.area,
        governing.slenderness,
        Bent(bending.slenderness, bending.radius, section.name("c"), inertia, eccentricity(example), bow),
        axial_force(example, critical.load),
        example.structure.load,
        lambda force: as_load(example, force),
        PRESETS[material.name][1] if material and material.name else None,
    )


def work_capacity(example: Example, critical: Critical) -> None:
    calculation, design = example.calculation, example.case.design or Design()
    rule, column = rule_of(design), column_of(example, critical)
    is_euler = rule is RULES["euler"]
    if is_euler and not (column and example.has_yield):
        items = _without_a_curve(example, critical)
    elif column is None:
        raise _no_slenderness(example, critical, design)
    else:
        _require_material(example, rule, column)
        rule.strength(column)
        example.results |= column.results
        example.warnings += column.warnings
        items = [say("This follows {}. It covers flexural buckling only, and is for teaching.", rule.source)] * bool(
            example.case.design
        ) + column.items
        _warn_of_bending(example, rule, column)
        example.checks += [say("{}", warning) for warning in column.warnings]
        if (
            is_euler
            and not example.is_bent
            and (first := calculation.is_at_most(column.critical, YIELD * column.area)) is not None
        ):
            example.conclusions.append(say("The column {} first.", "buckles" if first else "yields"))
    if "safety_factor" in rule.keys and design.safety_factor is not None:
        factor = design.safety_factor
        factor = (
            factor
            if factor.is_Symbol
            else calculation.give(example.names.one("n", "n_s"), factor, PURE, "the factor of safety")
        )
        calculation.demand(S.Zero, factor, "[design] safety_factor: it must be greater than 0.")
        allowed = calculation.let(
            subscripted(example.structure.load, "allow"), Quotient(example.results["P_n"], factor)
        )
        example.results["P_allow"] = allowed
        items += [say("With the factor of safety {} on the load,", factor), allowed]
    # A straight column's capacity would mislead beside the stresses of one that is bent or struck.
    if items and (
        example.case.design or (example.has_yield and not example.is_bent and "sigma_max" not in example.results)
    ):
        example.steps.append(
            (
                "capacity",
                rule.title if example.has_yield or not is_euler else "Allowable load",
                [*items, lambda writer: _closing(example, writer, rule, column)],
            )
        )
    if design.compare:
        if column is None:
            raise _no_slenderness(example, critical, design)
        from derive.design.comparison import comparison_items

        example.steps.append(
            ("comparison", "The rules compared", [lambda writer: comparison_items(example, column, writer)])
        )


def _no_slenderness(example: Example, critical: Critical, design: Design) -> DeriveError:
    if not example.distinct:
        return DeriveError(f"[section]: {design.method} needs the area and the radius of gyration. Add a [section].")
    if critical.governing is None:
        return Undetermined("[design] method: the rule needs to know which plane governs. Give the section numbers.")
    return DeriveError(
        f"[design] method: {design.method} needs a slenderness, which only a column with one section and one axial "
        "force "
        "has. Use euler for this one."
    )


def _require_material(example: Example, rule: Rule, column: Column) -> None:
    needs = {
        *rule.needs,
        *[E] * (rule is RULES["rankine"] and column.design.rankine_constant is None and column.preset_constant is None),
    }
    if YIELD in needs and not example.has_yield:
        raise DeriveError(
            f'[material] yield_stress: {column.design.method} needs it. Add a line such as yield_stress = "250 MPa".'
        )
    calculation = example.calculation
    is_open = E not in calculation.formulas and E not in calculation.unknowns
    if E in needs and is_open and calculation.system and example.case.design:
        raise DeriveError(f'[material] E: {column.design.method} needs it. Add a line such as E = "200 GPa".')
    for key in ("rankine_constant", "eta", "gamma", "bending_allowable"):
        if (value := getattr(column.design, key)) is not None and not (key == "eta" and value == 0):
            calculation.demand(
                S.Zero, calculation.with_quantities_named(value), f"[design] {key}: it must be greater than 0."
            )


def _warn_of_bending(example: Example, rule: Rule, column: Column) -> None:
    takes_eccentricity = rule is RULES["secant"] or "eccentric" in rule.keys
    is_lateral = any(action.offset == 0 for action in example.structure.chain.actions)
    if example.case.design and (is_lateral or (column.bent.eccentricity != 0 and not takes_eccentricity)):
        kind = "lateral loads" if is_lateral else "eccentricity"
        example.warnings.append(
            f"The capacity by {column.design.method} leaves out the {kind}, so the column can carry less."
        )
        example.checks.append(say("The rule leaves out the {}, so the column can carry less than it says.", kind))


def _without_a_curve(example: Example, critical: Critical) -> list[Item]:
    """Euler's load, or the load at which some part is squashed if that is lower."""
    calculation, structure = example.calculation, example.structure
    capacity = example.results["P_n"] = subscripted(structure.load, "n")
    if not example.has_yield or None in example.sections:
        missing = "yield stress" if not example.has_yield else "section"
        example.warnings.append(
            f"No {missing} is given, so the capacity is the elastic critical load. The member may yield first."
        )
        example.checks.append(say("No {} is given, so we cannot check that it buckles before it yields.", missing))
        calculation.let(capacity, critical.load)
        return [say("The capacity is taken as the critical load:"), capacity]
    loads = []
    for index, section in enumerate(example.span_sections()):
        for force in dict.fromkeys(structure.chain.force_at(index, index + end) for end in (0, 1)):
            if section and calculation.value(rate := force.diff(structure.load)).is_positive:
                loads.append((YIELD * section.area - force.xreplace({structure.load: S.Zero})) / rate)
    loads = list(dict.fromkeys(loads))
    squash = calculation.let(
        subscripted(structure.load, "y"), Min(*loads, evaluate=False) if len(loads) > 1 else loads[0]
    )
    calculation.let(capacity, Min(critical.load, squash, evaluate=False))
    if calculation.is_at_most(critical.load, squash) is False:
        example.warnings.append("The Euler stress exceeds the yield stress, so the member yields before it buckles.")
    return [
        say("The most stressed part yields under"),
        squash,
        say("The capacity is the lesser of that and the critical load:"),
        capacity,
    ]


def _closing(example: Example, writer: Writer, rule: Rule, column: Column | None) -> Iterator[Item]:
    calculation, load = example.calculation, example.structure.load
    verdicts = []
    limit = next((example.results[name] for name in ("P_design", "P_allow", "P_n") if name in example.results), None)
    if (
        limit is not None
        and example.structure.loading.compression is not None
        and calculation.value(limit / load).is_number
    ):
        is_enough = calculation.value(load / limit) <= 1 + 1e-9
        factored = ", if that load is a factored one" * ("P_design" in example.results)
        verdicts.append(
            say(
                "Since {}, the column {}{}.",
                writer.compared(load, limit),
                "is adequate" if is_enough else "is overloaded",
                factored,
            )
        )
    try:
        figure = curve_figure(rule, column) if column and (example.has_yield or not rule.needs) else None
    except Undetermined:
        figure = None
    if figure is None:
        yield from verdicts
        return
    text = say("{} shows the rule for every slenderness, with this column marked.", figure)
    if rule.is_allowable:
        text += say("Its stress has the factor of safety in it, so it lies well below the stress at failure.")
    elif column and calculation.value(share := column.results["P_n"] / column.as_load(YIELD * column.area)).is_number:
        text += say(
            "The column reaches {}\N{THIN SPACE}% of its squash load", rounded(100 * calculation.value(share), 3)
        )
        share = calculation.value(column.results["P_n"] / column.as_load(column.critical))
        is_below = share.is_number and share <= 1 + 1e-9
        text = say(
            "{}{}.",
            text,
            say(", and {}\N{THIN SPACE}% of Euler’s load", rounded(100 * share, 3)) if is_below else "",
        )
    beside = [text, *verdicts]
    yield Beside(tuple(beside), figure)
