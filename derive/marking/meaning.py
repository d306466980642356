"""The worlds in which a claim can be read, given the worlds that the lines before it leave."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from derive.marking import roles
from derive.marking.claims import Claim, varies
from derive.marking.constants import with_constants
from derive.marking.truth import Truth
from derive.marking.world import Binding, Known, Load, Values, Wavenumber, World
from derive.notation.working.tree import Node, changed, joined, named, number, texts, walk

_MOST_READINGS = 96
_OF_A_SECTION = re.compile(r"r(_.*)?|sigma.*|c|d|D|b|h|t|S_y|F_.*")
_OF_AN_EFFECTIVE_LENGTH = re.compile(r"K|L_e.*|P_c.*")


class Unreadable(Exception):
    """The claim uses symbols whose meaning the working does not settle. `world` takes it on trust, if one can."""

    def __init__(self, message: str, world: World | None = None) -> None:
        super().__init__(message)
        self.world = world


class Reading(NamedTuple):
    world: World
    constants: tuple[str, ...] = ()  # that this claim brings in
    is_determined: bool = True  # whether it fixes each of them
    defined: str = ""


def solved_for_curve(claim: Claim) -> Claim:
    """EIy = f as y = f/EI."""
    if (
        claim.left.kind == "*"
        and claim.left.parts[1].kind == "curve"
        and not texts("curve", claim.left.parts[0], claim.right)
    ):
        return Claim(claim.left.parts[1], claim.sign, joined("/", claim.right, claim.left.parts[0]))
    return claim


def explicit_curve(claim: Claim) -> Node | None:
    """The function, if the claim gives it as a formula in x."""
    is_explicit = claim.left.kind == "curve" and not claim.left.parts and claim.sign in "=≈"
    return claim.left if is_explicit and not any(part.kind == "curve" for part in walk(claim.right)) else None


class Meanings:
    def __init__(self, truth: Truth, waves: Collection[str], prose: str) -> None:
        """`prose` is that of the whole working."""
        self.truth, self.waves, self._prose = truth, waves, prose

    def disambiguated(self, claim: Claim, world: World) -> Claim:
        """A letter that has two uses is renamed in one of them: the area A, the end constant C, and k for r."""
        names, truth = claim.names, self.truth
        has_waves = bool(names & set(self.waves) - {"k"}) or bool(claim.curves) or varies(claim, World())
        has_sine = any(part.text in ("sin", "cos", "tan") for side in (claim.left, claim.right) for part in walk(side))
        is_sectional = any(_OF_A_SECTION.fullmatch(name) for name in names) or bool(
            texts("unit", claim.left, claim.right)
        )
        renamed: dict[str, str] = {}
        if "A" in names and "A" not in truth.own_names:
            is_constant = isinstance(world.names.get("A"), Values)
            is_area = (
                is_sectional
                or ("I" in names and "E" not in names)
                or (not is_constant and not has_sine and "A" not in world.names)
            )
            renamed |= {"A": "A_g"} if is_area and not claim.curves and not (has_waves and not is_sectional) else {}
        if "k" in names and "A" in renamed and "r" not in names and not has_sine and "k" not in truth.own_names:
            renamed["k"] = "r_g"
        if (
            "C" in names
            and not has_waves
            and not has_sine
            and (any(map(_OF_AN_EFFECTIVE_LENGTH.fullmatch, names)) or "C" not in world.names)
            and truth.is_buckling
        ):
            renamed["C"] = "C_end"
        if "z" in names and "z" not in truth.own_names and "z" not in world.names and (claim.curves or has_sine):
            renamed["z"] = "x"

        def change(node: Node) -> Node | None:
            return named(renamed[node.text]) if node.kind == "name" and node.text in renamed else None

        return Claim(changed(claim.left, change), claim.sign, changed(claim.right, change))

    def _roles(self, name: str, claim: Claim, world: World) -> list[Binding]:
        truth = self.truth
        if (
            name in self.waves
            or (roles.letter_of(name) in self.waves and name[-1] in "123n" and name not in truth.own_names)
        ) and (waves := roles.wave_roles(name, truth)):
            return waves
        is_drop = "cos" in texts("call", claim.right) and truth.structure.chain.is_rigid and truth.is_buckling
        if is_drop and claim.left.text == name and roles.letter_of(name) in ("delta", "Delta"):
            return []  # how far the load descends, which is no sway
        if name == "C_end":
            return [Known("C")] * ("C" in truth.states[0].quantities)
        is_amplitude = explicit_curve(solved_for_curve(claim)) is not None or (
            name == "A" and name not in truth.own_names
        )
        if name in ("A", "C", "c") and is_amplitude and name not in truth.own_names:
            return []
        if (
            name in ("n", "m", "j")
            and truth.is_buckling
            and "impact_factor" not in truth.states[0].quantities
            and name not in truth.own_names
            and not texts("unit", claim.left, claim.right)
            and not any(other.startswith(("P_a", "sigma_a")) for other in claim.names)
        ) and (not truth.admitted.case.design or any(other in claim.names for other in (*self.waves, "L"))):
            return roles.mode_numbers(truth, self._prose)
        return roles.settled_roles(name, truth, world) or roles.physical_roles(name, truth, is_amplitude)

    def readings(self, claim: Claim, world: World, is_defining: bool) -> Iterator[Reading]:
        """`is_defining` if the prose says that the claim brings in a symbol."""
        worlds = [world]
        for name in sorted(claim.curves - world.curves.keys(), key=lambda name: (name[0] in "MV", name)):
            worlds = [
                replace(w, curves={**w.curves, name: curve})
                for w in worlds
                for curve in roles.curves_for(name, w, self.truth)
            ][:_MOST_READINGS]
        for own in worlds:
            # A name with several usual meanings may take another of them in another line.
            fresh = [
                name
                for name in sorted(claim.names)
                if name not in own.names or isinstance(own.names[name], Known | Load)
            ]
            options = {name: self._options(name, claim, own) for name in fresh}
            open_names = [name for name in fresh if not options[name]]
            for chosen in islice(product(*(found for found in options.values() if found)), _MOST_READINGS):
                self.truth.check_time()
                names = dict(zip((name for name in fresh if options[name]), chosen, strict=True))
                if self._are_distinct(names, own):
                    yield from self._completed(
                        claim, replace(own, names={**own.names, **names}), open_names, is_defining
                    )

    def _options(self, name: str, claim: Claim, world: World) -> list[Binding]:
        found = self._roles(name, claim, world)
        bound = world.names.get(name)
        if bound is None:
            return found
        others = (
            other
            for other in found
            if isinstance(other, Known | Load) and (type(other), other[0]) != (type(bound), bound[0])
        )
        return [bound, *others]

    def _are_distinct(self, names: dict[str, Binding], world: World) -> bool:
        waves = [
            (roles.letter_of(name), own.span)
            for name, own in {**world.names, **names}.items()
            if isinstance(own, Wavenumber) and "_" in name
        ]
        return len(set(waves)) == len(waves) or len(self.truth.states[0].bending.squares) == 1

    def _completed(self, claim: Claim, world: World, names: Sequence[str], is_defining: bool) -> Iterator[Reading]:
        if not names:
            yield Reading(world)
            return
        if varies(claim, world) and claim.curves:
            for fitted, rank in with_constants(claim, world, self.truth, names):
                yield Reading(fitted, tuple(names), rank == len(names))
            calls = (part for side in (claim.left, claim.right) for part in walk(side) if part.kind == "call")
            if inner := sorted(texts("name", *calls) & set(names)):  # a fit may miss the values of these
                raise Unreadable(f"It uses {', '.join(inner)}, which the working has not defined.")
            return
        likely = {name: roles.likely_roles(name, self.truth) for name in names}
        subject, formula = _subject(claim, names)
        others = [name for name in names if name != subject]
        if unknown := [name for name in others if not likely[name]]:
            raise Unreadable(f"It uses {', '.join(unknown)}, which the working has not defined.")
        for chosen in islice(product(*(likely[name] for name in others)), _MOST_READINGS):
            known = replace(world, names={**world.names, **dict(zip(others, chosen, strict=True))})
            if not subject or formula is None:
                yield Reading(known)
                continue
            yield from (Reading(known.bound(subject, role)) for role in likely[subject])
            if self._may_define(subject, formula, known, likely[subject], is_defining):
                yield Reading(known.bound(subject, formula), defined=subject)
            elif not likely[subject]:
                yield from self._matches(subject, known)
                raise Unreadable(
                    f"{subject} is not a usual name, and its value is none that the case has. Say what it is.",
                    known.bound(subject, formula),
                )

    def _may_define(self, name: str, formula: Node, world: World, likely: Sequence[Binding], is_defining: bool) -> bool:
        """A bare number, or a load under a name of its own, is more likely a result than a definition."""
        has_symbols = bool(texts("name", formula) - {"pi"}) or bool(texts("curve", formula))
        if not has_symbols:
            is_datum = any(isinstance(role, Known) and role.key in self.truth.states[0].data for role in likely)
            return is_defining and not is_datum
        return is_defining or roles.letter_of(name) not in ("P", "N") or not self.truth.is_buckling

    def _matches(self, name: str, world: World) -> Iterator[Reading]:
        state = self.truth.states[0]
        yield from (Reading(world.bound(name, Known(key))) for key in dict.fromkeys([*state.data, *state.quantities]))


def _subject(claim: Claim, names: Sequence[str]) -> tuple[str, Node | None]:
    """The new symbol that the claim gives, alone or as a power, and its formula."""
    for side, other in ((claim.left, claim.right), (claim.right, claim.left)) if claim.sign in "=≈" else ():
        base, power = (side.parts[0], side.parts[1]) if side.kind == "^" else (side, None)
        if base.kind == "name" and base.text in names and base.text not in texts("name", other):
            return base.text, joined("^", other, joined("/", number(1), power)) if power else other
    return "", None
