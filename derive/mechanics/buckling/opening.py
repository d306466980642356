"""The statement of the problem, its data and its assumptions."""

from itertools import zip_longest

from sympy import Expr, Symbol

from derive.mechanics.chain import Chain, Node, is_spring
from derive.mechanics.posing.restraints import span_name
from derive.mechanics.problem.problem import Problem
from derive.model.member import End
from derive.model.symbols import RIGID, X
from derive.notation.forms import Math, as_written, equal
from derive.notation.ordering import is_negative
from derive.steps.blocks import Block, Bullets, Table
from derive.steps.derivation import Step, step
from derive.steps.text import Text, in_words, listing, say

_MOST_NAMED = 6
_MOST_SINGLE_ROWS = 10
_TABLE_ROWS = 25


def default_title(problem: Problem) -> str:
    chain = problem.chain
    spans, inner = chain.spans, chain.nodes[1:-1]
    if chain.is_rigid:
        return (
            "Buckling of a rigid bar"
            if all(node.hinge == RIGID for node in inner)
            else "Buckling of a chain of rigid bars"
        )
    is_tapered = any(span.EI.has(X) for span in spans)
    kind = "tapered " if is_tapered else "stepped " * (len({span.EI for span in spans}) > 1)
    springs, hinges = sum(len(node.springs) for node in chain.nodes), sum(node.hinge == 0 for node in inner)
    supports = sum(RIGID in (node.lateral, node.rotational) for node in inner)
    features = {
        "a spring" if springs == 1 else "springs": springs,
        "an intermediate support" if supports == 1 else "intermediate supports": supports,
        "a hinge" if hinges == 1 else "hinges": hinges,
        "an elastic foundation": any(span.foundation != 0 for span in spans),
        "self-weight": any(span.force.has(X) for span in spans),
        "a load along its length": any(chain.thrust(index) != 0 for index in range(1, len(spans))),
    }
    present = [name for name, is_there in features.items() if is_there]
    return f"Buckling of a {kind}{chain.ends} column" + (f" with {listing(present)}" if present else "")


def _ends(chain: Chain) -> Text:
    def state(node: Node) -> str:
        if node.end is End.GUIDED:
            return "guided (able to slide sideways but not to turn)"
        return "able to sway" if node.end is End.FREE and node.springs else str(node.end)

    base, top = state(chain.base), state(chain.top)
    return say(
        "{} at its base {} and {}at its top {}", base, chain.base.name, f"{top} " * (top != base), chain.top.name
    )


def _member(problem: Problem) -> Text:
    chain = problem.chain
    first = chain.spans[0]
    if chain.is_rigid:
        count = 1 + sum(node.hinge != RIGID for node in chain.nodes)
        subject = say(
            "A rigid bar of length {}"
            if count == 1
            else f"A chain of {in_words(count)} rigid bars, of total length {{}},",
            chain.length,
        )
    elif len({span.EI for span in chain.spans}) == 1:
        rigidity = (
            say("varying flexural rigidity {}", first.EI)
            if first.EI.has(X)
            else say("constant flexural rigidity {}", first.EI)
        )
        subject = say(
            "A straight column of length {} and {}",
            problem.scale.length if chain.length.is_Add else chain.length,
            rigidity,
        )
    else:
        subject = say("A straight column of {} spans, with the properties in the table,", in_words(len(chain.spans)))
    return say("{} is {}.", subject, _ends(chain))


def _attachments(problem: Problem) -> Text:
    chain = problem.chain
    nodes = chain.nodes[:: -1 if chain.from_top else 1]
    found: dict[tuple[str, Expr], list[str]] = {}
    for node in nodes:
        is_inner = node in nodes[1:-1]
        for kind, stiffness, plain in (
            ("lateral", node.lateral, 0),
            ("rotational", node.rotational, 0),
            ("hinge", node.hinge, RIGID),
        ):
            if is_spring(stiffness) or (is_inner and stiffness != plain):
                found.setdefault((kind, stiffness), []).append(node.name)
    items = []
    for (kind, stiffness), places in found.items():
        if is_spring(stiffness):
            name = say("a hinge with a rotational spring {}" if kind == "hinge" else f"a {kind} spring {{}}", stiffness)
        else:
            name = say(
                {
                    "lateral": "a rigid lateral support",
                    "rotational": "a support that prevents rotation",
                    "hinge": "a hinge",
                }[kind]
            )
        if len(places) > _MOST_NAMED and places == [node.name for node in nodes[1:-1]]:
            items.append(say("{} wherever two spans meet", name))
        else:
            lead = "each of " * (len(places) > 1) + ("points " if len(places) > 1 else "point ") * places[0].isdigit()
            items.append(say("{} at {}{}", name, lead, listing(places)))
    beds = {span.foundation for span in chain.spans}
    if beds != {0}:
        bed = (
            say("an elastic foundation of stiffness {} per unit length", *beds)
            if len(beds) == 1
            else say("an elastic foundation, as in the table")
        )
        items.append(bed)
    return say("It has {}.", listing(items)) if items else say()


def _loads(problem: Problem) -> Text:
    chain = problem.chain
    upward = -1 if chain.from_top else 1
    forces = [(node, chain.thrust(index) * upward) for index, node in enumerate(chain.nodes) if node is not chain.base][
        ::-upward
    ]
    items = [
        say("an upward pull {} at {}", -force, node.name)
        if is_negative(force)
        else say("an axial load {} at {}", force, node.name)
        for node, force in forces
        if force != 0
    ]
    if len(items) > _MOST_NAMED:
        items = [say("axial loads at {} points", str(len(items)))]
    if (weight := -upward * chain.spans[0].force.diff(X)) != 0:
        items.append(say("a weight {} per unit length", weight.factor()))
    return say("It carries {}.", listing(items))


def _positions(problem: Problem) -> Text:
    chain = problem.chain
    inner = chain.nodes[1:-1][:: -1 if chain.from_top else 1]
    if not inner or has_table(problem):
        return say()
    heights = (say("{} is at {}", node.name, chain.length - node.at if chain.from_top else node.at) for node in inner)
    return say("From the base, {}.", listing(heights))


def has_table(problem: Problem) -> bool:
    spans = problem.chain.spans
    return (
        len({(span.EI, span.foundation) for span in spans}) > 1
        or len(spans) > 3
        or (len(spans) > 1 and problem.chain.has_held_load)
    )


def _span_tables(problem: Problem) -> list[Block]:
    chain = problem.chain
    order = list(range(len(chain.spans)))[:: -1 if chain.from_top else 1]
    spans = [chain.spans[index] for index in order]

    def shown(value: Expr) -> Math | str:
        return "rigid" if value == RIGID else as_written(problem.value(value)) if len(spans) > _MOST_NAMED else value

    columns: dict[str, list[Math | str]] = {
        "Span": [str(number + 1) for number in range(len(spans))],
        "Between": [span_name(chain, index) for index in order],
        "Length": [shown(span.length) for span in spans],
        "Rigidity": [shown(span.EI) for span in spans],
    }
    if len({span.force for span in spans}) > 1:
        columns["Axial force"] = [shown(span.force) for span in spans]
    if any(span.foundation != 0 for span in spans):
        columns["Foundation"] = [shown(span.foundation) for span in spans]
    rows = [tuple(say("{}", cell) for cell in row) for row in zip(*columns.values(), strict=True)]
    header = tuple(say(name) for name in columns)
    if len(rows) > _MOST_SINGLE_ROWS and len(header) == 4:  # in two halves, side by side
        half, blank = -(-len(rows) // 2), (say(),) * len(header)
        rows, header = (
            [left + right for left, right in zip_longest(rows[:half], rows[half:], fillvalue=blank)],
            header * 2,
        )
    return [
        Table("c" * len(header), header, tuple(rows[start : start + _TABLE_ROWS]))
        for start in range(0, len(rows), _TABLE_ROWS)
    ]


def data_text(problem: Problem, also: tuple[Expr, ...] = ()) -> Text:
    """The values of the symbols that the sheet uses."""
    chain, stated = problem.chain, problem.givens.stated
    values = [*chain.quantities(), *also]
    if len(chain.spans) > _MOST_NAMED and has_table(problem):
        values = [value for node in chain.nodes for _, value in node.springs] + [
            chain.thrust(i) for i in range(len(chain.nodes))
        ]
    if len(chain.spans) > 1 and (problem.ratios or not problem.parameters):
        values.append(problem.scale.length)
    values += [] if problem.parameters else [problem.scale.load]
    wanted: set[Symbol] = {name for value in values for name in value.free_symbols}
    for _ in stated:
        wanted |= {name for known in wanted & stated.keys() for name in stated[known].free_symbols}
    items = [
        equal(name, as_written(value))
        for name, value in stated.items()
        if name in wanted and (name != problem.load or also)
    ]
    return say("Here {}.", listing(items)) if items else say()


def opening_blocks(
    problem: Problem, question: Text, loads: Text | None = None, also: tuple[Expr, ...] = ()
) -> tuple[Block, ...]:
    own = [say("{}", " ".join(paragraph.split())) for paragraph in problem.case.text.split("\n\n") if paragraph.strip()]
    statement = (
        _member(problem)
        + _attachments(problem)
        + (loads or _loads(problem))
        + _positions(problem)
        + data_text(problem, also)
        + question
    )
    return (*own, statement, *(_span_tables(problem) if has_table(problem) else ()))


def assumptions_step(problem: Problem, loading: Text | None = None) -> Step:
    chain = problem.chain
    y = problem.function(problem.y)
    is_heavy = any(span.force.has(X) for span in chain.spans)
    has_springs = any(node.springs for node in chain.nodes) or any(span.foundation != 0 for span in chain.spans)
    ignored = "Shortening is" if is_heavy else "Shortening and self-weight are"
    items = [loading or say("The member starts perfectly straight. Loads act along its axis and stay vertical.")]
    if chain.is_rigid:
        items += [
            say(
                "A rigid bar neither bends nor shortens{}. Joints have no friction.",
                "" if is_heavy else ", and its weight is ignored",
            ),
            say("Springs are linear, and unstressed in the straight position."),
            say("Angles are small, and all movement is in one plane."),
        ]
    else:
        items += [
            say(
                "The material {} linearly elastic, and shear deformation is ignored.",
                "and the restraints are" if has_springs else "is",
            ),
            say("Slopes are small, so the curvature is {}. {} ignored.", y.diff(X, 2), ignored),
            say("It bends in one plane, without twisting or local buckling."),
        ]
    origin = (
        say("down from the top {}", chain.top.name) if chain.from_top else say("up from the base {}", chain.base.name)
    )
    items.append(say("Distance {} runs {}, and {} is the deflection from the original axis.", X, origin, y))
    return step("assumptions", "Assumptions and signs", Bullets(tuple(items)))
