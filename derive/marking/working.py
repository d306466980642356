"""Goes through a working sentence by sentence, and has each of its claims judged."""

import re
import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from derive.marking.arithmetic import Undefined
from derive.marking.claims import Claim
from derive.marking.digits import is_result, literals, mantissa, with_slack
from derive.marking.judge import Judge
from derive.marking.marks import Context, Verdict
from derive.marking.places import is_place, named_places, places_of
from derive.marking.quantities import PHRASES
from derive.marking.roles import WAVE_LETTERS, curve_names, letter_of, wave_names
from derive.marking.truth import OutOfTime, Truth
from derive.notation.forms import Math, Relation
from derive.notation.working.clauses import Clause, clauses_of
from derive.notation.working.formulas import Reader
from derive.notation.working.from_latex import to_plain_text
from derive.notation.working.lexer import Lexer
from derive.notation.working.shown import as_math
from derive.notation.working.tree import Node, changed, named, texts, walk

MAX_SECONDS = 30.0
MAX_SECONDS_A_LINE = 6.0
_SET_ASIDE = re.compile(
    r"trivial|straight|no buckling|not buckl|cannot|can not|reject|discard|any load|always|ignore|useless"
    r"|no deflection at all"
)
_SUPPOSING = re.compile(r"\b(if|unless|suppose|were|would|otherwise|when|while|until|setting)\b")
_LIMITING = re.compile(r"\bas\b.*(->|tends|approach|goes to)|in the limit")
_CHOOSING = re.compile(r"\b(at|for|here|put|putting|below|above|value)( :)?$")
_ELASTICA = re.compile(r"elliptic|exact curvature|the elastica|large deflection|beyond the critical load")
_PLACING = re.compile(r"\b(where|when|stationary|maximum|max|greatest|largest|peak|inflection|contraflexure)\b")
_RELEASED = re.compile(r"under|releas|alone|due to|primary|remov|redundant")
_PERFECT = re.compile(r"critical|buckl|euler|infinit|without limit|blows? up|no offset|perfect")
_ROOT = re.compile(r"(lowest|smallest|first|least)[a-z -]* root( is| =| :| is at)?$")
_RENAMED = {"A_g": "A", "r_g": "k", "C_end": "C", "n_s": "FS"}


class Judged(NamedTuple):
    line: int
    verdict: Verdict
    formula: Math | None


def shown(sides: Sequence[Node], signs: Sequence[str]) -> Math:
    def restored(node: Node) -> Node | None:
        return named(_RENAMED[node.text]) if node.kind == "name" and node.text in _RENAMED else None

    return Relation(tuple(as_math(changed(side, restored)) for side in sides), tuple(signs))


def _quantity_named(words: str) -> str | None:
    return next((key for phrase, key in PHRASES.items() if re.search(rf"\b({phrase})$", words)), None)


class Marker:
    def __init__(self, text: str, is_document: bool, truth: Truth) -> None:
        state = truth.states[0]
        tokens = Lexer(truth.own_names, bool(truth.system)).tokens(to_plain_text(text, is_document))
        self.sentences = clauses_of(tokens, Reader(curve_names(tokens, truth), truth.lengths))
        clauses = [clause for sentence in self.sentences for clause in sentence]
        counts = [[side.text for side in (*c.sides[1:], *c.more)] for c in clauses if c.sides[:1] == [named("n")]]
        prose = " ".join(clause.prose for clause in clauses)
        prose += " from zero" * any(own[:1] == ["0"] and len(own) > 1 for own in counts) + " odd" * any(
            own[:2] == ["1", "3"] for own in counts
        )
        self.truth, self.judge = (
            truth,
            Judge(truth, wave_names((side for c in clauses for side in c.sides), truth), prose),
        )
        typed = (float(quantity.as_coeff_Mul()[0]) for quantity in truth.admitted.typed.values())
        self._exact = {mantissa(value) for value in (*state.data.values(), *typed)} if truth.system else set()
        self._results: set[str] = set()
        self._place: Node | None = None  # from a line that says only where
        self._last_condition = self._supposed = -9
        self._is_elastica = False
        self._last_root: Node | None = None

    def judged(self) -> Iterator[Judged]:
        deadline = time.process_time() + MAX_SECONDS
        late = Verdict("unchecked", "It ran out of time. Define its symbols, or split the line or the working.")
        undefined = Verdict("unchecked", "It has no value at some of the points where it is tested.")
        for sentence in self.sentences:
            self.truth.deadline = min(deadline, time.process_time() + MAX_SECONDS_A_LINE)
            try:
                self.truth.check_time()
                yield from self._sentence(sentence)
            except (OutOfTime, Undefined) as error:
                verdict = late if isinstance(error, OutOfTime) else undefined
                yield from (Judged(clause.line, verdict, None) for clause in sentence if clause.is_relation)

    def _sentence(self, sentence: list[Clause]) -> Iterator[Judged]:
        places = [clause for clause in sentence if is_place(clause)]
        claims = [clause for clause in sentence if not is_place(clause) and self._is_claim(clause, sentence)]
        inherited, self._place = (
            self._place,
            places[-1].sides[1] if places and not claims and places[-1].signs == ["="] else None,
        )
        mode = next(
            (c.sides[1].text for c in claims if c.sides[:1] == [named("n")] and len(c.sides) == 2 and not c.more), "1"
        )
        if any("→" in clause.signs for clause in sentence) or _LIMITING.search(sentence[0].prose.partition("¶")[2]):
            self._supposed = sentence[-1].line
        self._is_elastica |= bool(_ELASTICA.search(sentence[0].prose)) and not self.truth.structure.chain.is_rigid
        for clause in sorted(claims, key=lambda clause: not self._is_a_gloss(clause, claims)):
            if clause.fault:
                fault = Verdict("unchecked", f"It cannot be read: {clause.fault}")
                yield from (Judged(line, fault, None) for line in dict.fromkeys(clause.lines or [clause.line]))
                continue
            if key := _quantity_named(clause.before.removesuffix(" is")):
                self.judge.take_as(clause.sides[0].text, key)
            prose = clause.prose + " higher" * (mode not in ("0", "1"))
            others = [other for other in claims if other is not clause and not other.fault and len(other.sides) == 2]
            beside = (*re.findall("[a-z]+", clause.before)[-1:], *re.findall("[a-z]+", clause.after)[:1])
            is_option = "or" in beside and any(self._holds(other, prose) for other in others)
            at = places_of(clause, sentence) or (
                [inherited]
                if inherited and texts("curve", *clause.sides) and not texts("name", *clause.sides) & {"x"}
                else []
            )
            places_meant = at or named_places(clause, sentence, self.truth.structure.chain)
            if places_meant is None and not self._holds(clause, prose):
                doubt = Verdict("unchecked", "It is not clear where this is meant. Give the place as x = ...")
                yield Judged(clause.line, doubt, shown(clause.sides, clause.signs))
            else:
                yield from self._clause(clause, places_meant or [], prose + " other" * is_option, is_option)

    def _is_a_gloss(self, clause: Clause, claims: list[Clause]) -> bool:
        """A definition that comes after the formula that uses it, as in "..., where ξ = 1 + x/L"."""
        if clause.fault or len(clause.sides) != 2 or texts("curve", *clause.sides):
            return False
        subject, formula = texts("name", clause.sides[0]), texts("name", clause.sides[1])
        used = {name for other in claims[: claims.index(clause)] for name in texts("name", *other.sides)}
        return (
            len(subject) == 1
            and subject <= used - self.judge.worlds[0].names.keys() - self.truth.own_names
            and bool(formula - {"pi"})
            and ("x" in formula or letter_of(min(subject)) in WAVE_LETTERS)
        )

    def _holds(self, clause: Clause, prose: str) -> bool:
        return self.judge.is_true(self._claims(clause.sides, clause.signs)[0], Context(clause.line, prose))

    def _is_claim(self, clause: Clause, sentence: list[Clause]) -> bool:
        """A bare formula is one only if the prose says what it is, or if it is a line to itself."""
        if clause.is_relation and not clause.before.endswith("="):
            return "→" not in clause.signs
        if clause.fault and not clause.is_relation:
            return len(sentence) == 1 and not clause.before + clause.after and len(clause.tokens) > 2
        words = re.sub(r" ?(\bis( about| approximately| then| therefore)?|=|:|\bof)$", "", clause.before)
        if words != clause.before and (
            clause.is_relation
            or any(token.kind == "number" or token.text == "pi" for token in clause.tokens)
            or len(clause.tokens) > 2
        ):
            key = _quantity_named(words)
            subject = self._last_root if _ROOT.search(clause.before) else named(key) if key else None
            if (
                subject
                and not clause.fault
                and not (len(clause.tokens) == 1 and clause.tokens[0].kind == "name" and clause.tokens[0].text != "pi")
            ):
                clause.sides, clause.signs, clause.lines = (
                    [subject, *clause.sides],
                    ["=", *clause.signs],
                    [clause.line, *clause.lines],
                )
                return True
        is_alone = len(sentence) == 1 and not (clause.before + clause.after).strip(" .") and len(clause.tokens) > 2
        if (is_alone or clause.is_relation) and not clause.signs:
            clause.fault = clause.fault or "it does not say what the formula is equal to."
        return is_alone or clause.is_relation

    def _claims(self, sides: Sequence[Node], signs: Sequence[str]) -> list[Claim]:
        """Each side of a chain of equalities is compared with the first, so that a slip is found where it is made."""
        loose = [with_slack(side, self._exact, self._results) for side in sides]
        claims, anchor = [], loose[0]
        for index, sign in enumerate(signs):
            is_own_bound = sign not in "=≈" and texts("name", loose[index])
            claims.append(Claim(loose[index] if is_own_bound else anchor, sign, loose[index + 1]))
            anchor = anchor if sign in "=≈" else loose[index + 1]
        return claims

    def _clause(self, clause: Clause, places: list[Node], prose: str, is_option: bool) -> Iterator[Judged]:
        sides, signs = list(clause.sides), clause.signs
        if clause.lower and not self.judge.is_true(self._claims(sides, signs)[-1], Context(clause.line, prose)):
            sides = clause.lower
        if len(sides) > 2 and sides[-1].text == "0" and set(signs) == {"="}:
            claims = [Claim(side, "=", sides[-1]) for side in sides[:-1]]  # y = y′ = 0
        else:
            claims = self._claims(sides, signs)
        if clause.more:
            claims = self._listed(clause)
        for index, claim in enumerate(claims):
            line = clause.lines[min(index, len(clause.lines) - 1)]
            previous = (
                Claim(claims[index - 1].right, claim.sign, claim.right)
                if index and claims[index - 1].left is claim.left and not clause.more
                else None
            )
            for own in [claim.at(place) for place in places] or [claim]:
                is_at_an_end = bool(places) or any(
                    own.curves and part.parts for part in (own.left, own.right) if part.kind == "curve"
                )
                self._last_condition = line if is_at_an_end else self._last_condition
                is_condition = line - self._last_condition <= 1 or bool(
                    re.search(r"\b(slope|deflection|moment|shear|top|base|end)\b", prose.partition("¶")[2])
                )
                context = Context(line, prose + " higher" * (index > 0 and bool(clause.more)), previous, is_condition)
                verdict = self._judged(own, context, clause, is_option)
                whole = [Claim(side, "=", side).at(places[0]).left for side in sides] if len(places) == 1 else sides
                yield Judged(line, verdict, shown(whole, signs))
            if is_result(claim.right):
                self._results.add(literals(claim.right)[0].text)
        if any(part.text in ("sin", "cos", "tan") for side in sides for part in walk(side)) and not texts(
            "curve", *sides
        ):
            angle = next(part.parts[0] for side in sides for part in walk(side) if part.text in ("sin", "cos", "tan"))
            self._last_root = angle

    def _listed(self, clause: Clause) -> list[Claim]:
        """kL = 0, π, 2π: the trivial root is set aside, and the rest are the modes in turn."""
        items = [item for item in (clause.sides[-1], *clause.more) if item.text != "0"] or clause.sides[-1:]
        if clause.sides[0].text in ("n", "m", "j"):
            items = items[:1]
        return [self._claims([clause.sides[0], item], ["="])[0] for item in items[:4]]

    def _judged(self, claim: Claim, context: Context, clause: Clause, is_option: bool) -> Verdict:
        if (
            not claim.names
            and not claim.curves
            and claim.left.kind == claim.right.kind == "number"
            and claim.left.size == claim.right.size
        ):
            return Verdict("unchecked", "It says nothing about the case.")
        is_nothing = (
            claim.sign == "=" and claim.right.text == "0" and not any(part.kind == "call" for part in walk(claim.left))
        )
        if (
            is_nothing
            and (is_option or _SET_ASIDE.search(context.prose.partition("¶")[2]))
            and not self.judge.is_true(claim, context)
        ):
            return Verdict("right", "It is the straight member, which the working sets aside.")
        if (
            claim.left.text in ("n", "m")
            and claim.right.kind == "number"
            and self.truth.is_buckling
            and (clause.more or "higher" in context.prose)
            and not self.truth.admitted.case.design
        ):
            return Verdict("right", "It counts the modes.")
        if not self.truth.system and (texts("unit", claim.left, claim.right) or self._gives_a_datum(claim)):
            self._supposed = context.line
            return Verdict(
                "unchecked", "It gives a number where the case has a symbol. Give the case its values, with --set."
            )
        if self._is_elastica and not self.judge.is_right(claim, context):
            return Verdict("unchecked", "It seems to be about large deflections, which are not checked.")
        if self._bounds_the_load(claim, context):
            return Verdict("right", "It names the loads on one side of the critical load.")
        return self._if_supposed(claim, context, clause) or self.judge.judge(claim, context)

    def _bounds_the_load(self, claim: Claim, context: Context) -> bool:
        """As in "stable for P < P_cr", where the case gives P no value to compare."""
        truth = self.truth
        return (
            claim.sign in "<>"
            and truth.is_buckling
            and truth.load_name in claim.names - truth.states[0].data.keys()
            and self.judge.is_true(claim._replace(sign="="), context)
        )

    def _gives_a_datum(self, claim: Claim) -> bool:
        return (
            claim.sign == "="
            and claim.left.text in self.truth.samples[0]
            and not texts("name", claim.right)
            and claim.left.text != self.truth.load_name
        )

    def _is_a_choice(self, claim: Claim, clause: Clause) -> bool:
        """Of a value for something that the case leaves open, as in "at P = 0"."""
        name, truth = claim.left.text, self.truth
        is_open = name in truth.samples[0] or (name == "sigma_max" and truth.load_name in truth.samples[0])
        is_defined = isinstance(self.judge.worlds[0].names.get(name), Node) and not truth.system
        return claim.left.kind == "name" and (is_open or is_defined) and bool(_CHOOSING.search(clause.before))

    def _if_supposed(self, claim: Claim, context: Context, clause: Clause) -> Verdict | None:
        """A claim that is false of the case, but that the prose does not assert of it."""
        judge, prose = self.judge, context.prose
        is_supposed = _SUPPOSING.search(clause.before.rpartition(" . ")[2]) and not (
            self.truth.is_buckling and "only if" in clause.before
        )
        is_supposed = is_supposed or self._is_a_choice(claim, clause)
        is_partial = (
            not self.truth.is_buckling
            and claim.curves
            and _RELEASED.search(prose)
            and self.truth.states[0].bending.released
        )
        is_placing = bool(_PLACING.search(prose)) and claim.sign == "="
        is_perfect = not self.truth.is_buckling and bool(_PERFECT.search(prose))
        if not (is_supposed or is_partial or is_placing or is_perfect or self._supposed == context.line):
            return None
        if is_supposed or self._supposed == context.line:
            if judge.is_right(claim, context):
                return None
        elif judge.is_true(claim, context):
            return None
        if is_placing and (claim.right.text == "0" or not claim.curves) and judge.is_true_somewhere(claim, context):
            return Verdict("right", "It picks out a place along the member.")
        if is_perfect and judge.is_true_at_buckling(claim, context):
            return Verdict("right", "It is true at the critical load.")
        if is_partial:
            return Verdict("unchecked", "It seems to be about the released member, whose parts are not checked.")
        if is_supposed or self._supposed == context.line:
            self._supposed = context.line
            return Verdict("unchecked", "It rests on supposing something that is not so in this case.")
        return None
