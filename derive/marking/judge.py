"""Judges the claims of a working in turn, narrowing the worlds in which they can all be true."""

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from derive.marking.arithmetic import Undefined, evaluated
from derive.marking.carry import Said, by_implication, by_substitution
from derive.marking.causes import mendings
from derive.marking.claims import (
    Claim,
    crosses_zero,
    gap,
    is_met,
    modes_where,
    parts_of,
    stretches,
    systems_for,
    varies,
)
from derive.marking.diagnosis import other_cause, renumbered
from derive.marking.digits import is_result, is_rounded, without_slack
from derive.marking.large_angles import beyond_small_angles
from derive.marking.marks import Context, Verdict
from derive.marking.meaning import Meanings, Reading, Unreadable, explicit_curve
from derive.marking.objections import objection_to
from derive.marking.roles import likely_roles
from derive.marking.truth import Truth
from derive.marking.world import Known, Place, Values, World
from derive.notation.working.tree import COORDINATE, joined, named, number, texts, walk

_MOST_WORLDS = 24
_MOST_MENDINGS = 120
_ROUNDING = 0.03  # the furthest that rounded inputs are taken to move a result
_IN_SIZE = 2e-3  # what rounded coefficients may do to the fitted size of a mode
_SPECIAL = re.compile(r"[JY]_[-\d(nν].*")
_HIGHER = re.compile(r"second|third|higher|next|other|anti-?sym|mode [2-9]")
_DEFINING = re.compile(r"\b(let|put|write|define|set|take|call|denote|where|with|say|assume)\b")


class Judge:
    def __init__(self, truth: Truth, waves: Collection[str], prose: str) -> None:
        self.truth, self.meanings = truth, Meanings(truth, waves, prose)
        self.worlds = [World()]
        self.earlier: list[Said] = []
        self._on_trust: list[World] = []
        self._amplitude, self._scaled = named("#size"), set[str]()
        self._first_slips: dict[int, int] = {}  # for each line that carries one
        self._objection = ""  # to the claim in hand
        self._lowest = 1 if truth.is_buckling else 0

    def judge(self, claim: Claim, context: Context) -> Verdict:
        claim = self.meanings.disambiguated(claim, self.worlds[0])
        if special := sorted(name for name in claim.names if _SPECIAL.fullmatch(name)):
            return Verdict("unchecked", f"It uses {special[0]}, and Bessel functions are not checked.")
        self._on_trust = []
        readings, doubt = self._readings(claim, self.worlds, context)
        verdict = self._if_true(claim, readings, context) or self._if_a_mode(claim, readings, context)
        if verdict:
            verdict = beyond_small_angles(claim, self.worlds[0], self.truth, context) or verdict
        if verdict is None and (doubt or not readings):
            self._keep(self._on_trust or self.worlds)
            return Verdict("unchecked", doubt or "Its symbols cannot be matched to the case.")
        verdict = verdict or self._if_false(claim, readings, context)
        if verdict.kind != "unchecked":
            self.earlier.append(Said(claim, context.line, verdict.kind != "right"))
        return verdict

    def take_as(self, name: str, key: str) -> None:
        """For a letter with several uses, when the prose says which quantity it is."""
        if Known(key) in likely_roles(name, self.truth):
            self.worlds = [world if name in world.names else world.bound(name, Known(key)) for world in self.worlds]

    def is_true(self, claim: Claim, context: Context) -> bool:
        """Without narrowing the worlds."""
        claim = self.meanings.disambiguated(claim, self.worlds[0])
        readings = self._readings(claim, self.worlds[:4], context)[0]
        return any(modes_where(claim, r.world, self.truth) for r in readings) or bool(
            self._by_variant(claim, readings, context)[0]
        )

    def is_right(self, claim: Claim, context: Context) -> bool:
        """Whether `judge` would call it so, without narrowing the worlds."""
        worlds, claim = self.worlds, self.meanings.disambiguated(claim, self.worlds[0])
        verdict = self._if_true(claim, self._readings(claim, worlds, context)[0], context)
        self.worlds = worlds
        return verdict is not None

    def is_true_somewhere(self, claim: Claim, context: Context) -> bool:
        """For an equation that picks out a place, as y′ = 0 does."""
        readings = self._readings(claim, self.worlds[:4], context)[0]
        return any(
            varies(claim, r.world) and not r.constants and crosses_zero(claim, r.world, self.truth) for r in readings
        )

    def is_true_at_buckling(self, claim: Claim, context: Context) -> bool:
        """For what the working of a bent member says of the perfect one."""
        for reading in self._readings(claim, self.worlds[:2], context)[0]:
            places = [Place(self.truth, reading.world, index) for index in range(len(self.truth.states))]
            for place in places:
                place.load = place.state.quantities.get("P_derived", math.nan)
            if not claim.curves and not reading.defined and all(is_met(claim, place) for place in places):
                return True
        return False

    def _readings(self, claim: Claim, worlds: Sequence[World], context: Context) -> tuple[list[Reading], str]:
        readings, doubt = list[Reading](), ""
        for world in worlds:
            try:
                for reading in self.meanings.readings(claim, world, bool(_DEFINING.search(context.prose))):
                    readings.append(reading)
            except Unreadable as error:
                doubt = str(error)
                self._on_trust += [error.world] if error.world else []
        return readings, doubt

    def _keep(self, worlds: Sequence[World]) -> None:
        self.worlds = list(worlds[:_MOST_WORLDS])

    def _if_true(self, claim: Claim, readings: Sequence[Reading], context: Context) -> Verdict | None:
        """None if no reading makes it true."""
        self._objection = ""
        kept, note = [], ""
        for reading in (reading for reading in readings if not reading.defined):
            modes = modes_where(claim, reading.world, self.truth)
            if self._lowest in modes and not (
                objection := objection_to(claim, reading, modes, context, self.truth, self.earlier)
            ):
                is_counted = any(
                    isinstance(own := reading.world.names[name], Values) and not any(own.sizes) for name in claim.names
                )
                kept.append(
                    replace(reading.world, modes=reading.world.modes & modes) if not is_counted else reading.world
                )
                note = note or self._note(claim, reading.world, modes)
            elif self._lowest in modes:
                self._objection = self._objection or objection
            elif modes and (_HIGHER.search(context.prose) or self._is_numbered(claim, modes)):
                kept.append(reading.world)
                note = note or f"It is true of mode {min(modes)}."
        if not kept:
            kept = [reading.world for reading in readings if reading.defined and self._has_value(claim, reading.world)]
            note = "A definition."
        if not kept and not self._objection:
            kept, note = self._by_variant(claim, readings, context)
        if not kept:
            return None
        self._keep(kept)
        return Verdict("right", note)

    def _if_a_mode(self, claim: Claim, readings: Sequence[Reading], context: Context) -> Verdict | None:
        """A shape without constants may have any size, but its pieces on the spans share one."""
        if not (self.truth.is_buckling and readings and explicit_curve(claim)):
            return None
        parts = list(parts_of(readings[0].world, claim.right))
        bindings = (readings[0].world.names.get(part.text) for part in parts)
        if COORDINATE not in parts or any(isinstance(own, Values) and any(own.sizes) for own in bindings):
            return None
        if claim.left.text in self._scaled or not self._scaled:
            self._scaled, self._amplitude = set(), named(f"#size{context.line}")
        self._scaled.add(claim.left.text)
        size = joined("*", self._amplitude, number(1)._replace(slack=_IN_SIZE * is_rounded(claim.right)))
        scaled, objection = claim._replace(right=joined("*", size, claim.right)), self._objection
        context = context._replace(prose=context.prose.replace("general", ""))
        verdict = self._if_true(scaled, self._readings(scaled, self.worlds, context)[0], context)
        self._objection = objection
        return verdict and verdict._replace(why=verdict.why or "It is the mode, to a scale of its own.")

    def _has_value(self, claim: Claim, world: World) -> bool:
        return varies(claim, world) or is_met(claim, Place(self.truth, world, 0))

    def _is_numbered(self, claim: Claim, modes: set[int]) -> bool:
        """Whether a subscript names the mode, as in P_2. On a member of several spans, y_2 and k_2 name a span."""
        is_whole = len(self.truth.structure.chain.spans) == 1
        names = (
            name for name in (*claim.names, *claim.curves) if (name[0] not in "CD" if is_whole else name[0] == "P")
        )
        return any(name.endswith(f"_{mode}") for name in names for mode in modes)

    def _note(self, claim: Claim, world: World, modes: set[int]) -> str:
        if (
            is_rounded(claim.right)
            and not modes_where(Claim(without_slack(claim.left), "=", without_slack(claim.right)), world, self.truth)
            and claim.sign in "=≈"
        ):
            return "It is rounded."
        is_equation = any(part.kind == "call" for part in walk(claim.left)) and not varies(claim, world)
        return (
            "It leaves out some higher modes."
            if is_equation and self.truth.is_buckling and not {1, 2, 3} <= modes
            else ""
        )

    def _by_variant(self, claim: Claim, readings: Sequence[Reading], context: Context) -> tuple[list[World], str]:
        """True under a convention, or by the author's own rounded figures."""
        truth = self.truth
        worlds = [reading.world for reading in readings if not reading.defined]
        if not worlds or varies(claim, worlds[0]):
            return [], ""
        for variant in truth.variants:
            if variant.cue and not re.search(variant.cue, context.prose):
                continue
            if kept := [world for world in worlds if self._lowest in modes_where(claim, world, truth, variant.states)]:
                return kept, variant.note
        for world in (world for world in worlds[:3] if self._is_near(claim, world)):
            link = context.previous and Claim(without_slack(context.previous.left), claim.sign, claim.right)
            if (
                link
                and link.names <= world.names.keys()
                and any(is_met(link, Place(truth, world, 0, system=s)) for s in systems_for(link, truth))
            ):
                return [world], "It is what the figures written give."
            carriers = (by_substitution, by_implication)
            if any(said for said in self.earlier if is_rounded(said.claim.right)) and any(
                carry(claim, world, truth, self.earlier, False) for carry in carriers
            ):
                return [world], "It is what the author’s own rounded values give."
        return [], ""

    def _is_near(self, claim: Claim, world: World) -> bool:
        for states in (None, *(variant.states for variant in self.truth.variants if not variant.cue)):
            for system in systems_for(claim, self.truth):
                with suppress(Undefined):
                    place = Place(self.truth, world, 0, states, system)
                    if abs(gap(claim, place)[0]) <= _ROUNDING * abs(evaluated(claim.left, place)[0]):
                        return True
        return False

    def _if_false(self, claim: Claim, readings: Sequence[Reading], context: Context) -> Verdict:
        truth, objection = self.truth, self._objection
        readings = [reading for reading in readings if not reading.defined]
        if not readings or not any(self._is_defined(claim, reading.world) for reading in readings[:8]):
            return Verdict(
                "unchecked", "It has no value in this case: look for a division by zero, or a number too large."
            )
        worlds = [reading.world for reading in readings]
        if any(said.is_false for said in self.earlier):
            for world in _unlike(worlds, claim)[:3]:
                if (line := self._carried(claim, world, context)) is not None:
                    self._keep([world, *(other for other in worlds if other is not world)])
                    line = self._first_slips[context.line] = self._first_slips.get(line, line)
                    return Verdict("follows", f"It follows from the slip on line {line}.")
        higher = next(
            (modes for world in worlds[:4] if (modes := modes_where(claim, world, truth)) and not objection), None
        )
        cause, mended = self._mended(claim, context) if not higher else ("It is a higher root, not the lowest.", None)
        if mended is None or cause == "":
            self._keep(self._with_true_constants(claim, readings, context) or worlds)
            cause, mended = cause or other_cause(claim, worlds[0], truth), renumbered(claim, worlds[0], truth)
        return Verdict(
            "wrong",
            " ".join(filter(None, (objection, cause))) or "It is not true of this case.",
            mended,
            cause or ("The roots or terms do not match." if objection else ""),
        )

    def _with_true_constants(self, claim: Claim, readings: Sequence[Reading], context: Context) -> list[World]:
        """A wrong particular solution would spoil the fit of the constants, so a free one takes it up."""
        if not (explicit_curve(claim) and readings[0].constants):
            return []
        right = claim.right
        for power in range(3):
            right = joined("+", right, joined("*", named(f"#{power}"), joined("^", named("x"), number(power))))
        loose = claim._replace(right=right)
        return [
            r.world
            for r in self._readings(loose, self.worlds, context)[0]
            if self._lowest in modes_where(loose, r.world, self.truth)
        ]

    def _carried(self, claim: Claim, world: World, context: Context) -> int | None:
        link, last = context.previous, self.earlier[-1]
        if (
            link
            and last.is_false
            and last.claim.left == claim.left
            and link.names <= world.names.keys()
            and modes_where(link, world, self.truth)
        ):
            return last.line
        if last.is_false and last.claim.names <= world.names.keys() and last.claim.curves <= world.curves.keys():
            shared = modes_where(claim, world, self.truth) & modes_where(last.claim, world, self.truth)
            if shared - {self._lowest}:  # the working has gone on with the same higher mode
                return last.line
        found = by_substitution(claim, world, self.truth, self.earlier, True) if not varies(claim, world) else None
        return found if found is not None else by_implication(claim, world, self.truth, self.earlier, True)

    def _is_defined(self, claim: Claim, world: World) -> bool:
        """At the state or, since a wrong equation may have a pole there, near it."""
        for share in (1, 0.83):
            place = Place(self.truth, world, 0)
            place.span, points = next(stretches(claim, world, place.state))
            place.load, place.x = place.load * share, points[1 % len(points)]
            with suppress(Undefined):
                gap(claim, place)
                return True
        return False

    def _mended(self, claim: Claim, context: Context) -> tuple[str, Claim | None]:
        """The first single edit that makes it true. The worlds are then those of the mended claim."""
        known, _ = self._readings(claim, self.worlds[:1], context)
        base, worlds = (known[0].world if known else self.worlds[0]), self.worlds
        is_fitted = any(reading.constants for reading in known)
        is_figure = is_result(claim.right) and claim.right.text != "0" and not texts("name", claim.right) - {"pi"}
        if is_figure and not texts("unit", claim.right):
            return "", None
        for cause, edited in mendings(claim, base)[:_MOST_MENDINGS]:
            if is_figure and cause not in ("A unit is wrong.", "A sign is wrong."):
                continue
            readings = [
                reading
                for reading in self._readings(edited, worlds[: 2 if is_fitted else 6], context)[0]
                if not reading.defined
            ]
            kept = [
                r.world
                for r in readings
                if self._lowest in (modes := modes_where(edited, r.world, self.truth))
                and not objection_to(edited, r, modes, context, self.truth, self.earlier)
            ]
            if kept:
                self._keep(kept)
                return cause, edited
        return "", None


def _unlike(worlds: Sequence[World], claim: Claim) -> list[World]:
    """One of each set of worlds that differ only in the sign of the deflection."""
    return list(
        {
            (
                tuple((c.profile, c.origin, c.way, c.datum, c.span) for c in w.curves.values()),
                tuple(str(w.names[n])[:40].replace("-", "") for n in sorted(claim.names)),
            ): w
            for w in worlds[::-1]
        }.values()
    )[::-1]
