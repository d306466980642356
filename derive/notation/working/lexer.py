"""Splits the plain text of a working into prose and the tokens of the grammar."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from derive.errors import DeriveError
from derive.notation.greek import LETTERS, NAMES
from derive.notation.tokens import normalised
from derive.notation.typing_habits import before_normalising, with_plain_separators
from derive.notation.unit_names import unit_at
from derive.notation.working.from_latex import CLOSE, OPEN, ROW

MAX_LINE = 2000
FUNCTIONS = (
    "arcsin arccos arctan asin acos atan sinh cosh tanh sech coth csch cosec sqrt sin cos tan sec csc cot exp ln "
    "log det matrix abs min max "
).split()
_SUFFIXES = "critical crit allow max min eff lim cr st".split()
_WHOLE_WORDS = (
    "Le le Ix Iy Ixx Iyy rx ry Kx Ky Lx Ly Fy fy Fe Fn Cc Pn PE PR Pc Sy σy σE σe σc σd σb σa σn Lex Ley Pall σall "
).split()
_SHORT_WORDS = set(
    """add all an and any apt are arm as at axe bar be big bow box but by can cut did do due end eq eqn etc few fig
    fit fix for get go got had has he her his how ie eg if in is it its key lab law leg let lie low may mid my
    net new no non nor not now odd of off ok old on one or our out own per pin put ray red rod row run sag saw
    say see set she six so sub sum ten the tie tip to too top try two up us use via was way we web who why yes
    yet you ans ex""".split()
)
_PIECE = re.compile(
    r"(?P<number>(?:\d+\.\d+|\.\d+|\d+)(?:[eE][-+]?\d+(?![\w]))?)|(?P<word>[A-Za-zΑ-ωÀ-ÿ]+)"
    r"|(?P<separator>=>|->|\.\.\.|[⇒⟹⇔⟺∴,;:…\x05]|\.(?!\d))|(?P<relation><=|>=|!=|==|~=|:=|[=≈≅≃<>≤≥≠≡≪≫→~])|(?P<other>\S)"
)
_SUBSCRIPT = re.compile(
    r"_\{([^}]*)\}|_\((\w+)\)|_(\d+|[A-Za-zΑ-ω][A-Za-z0-9]*(?:_[A-Za-z0-9]+|,(?:Rd|[xy])\b(?![_\s]*[_']))*)|(\d+)(?![.\d])"
)
_RELATIONS = {
    "<=": "≤",
    ">=": "≥",
    "!=": "≠",
    **dict.fromkeys(("==", ":=", "≡"), "="),
    **dict.fromkeys(("~=", "≅", "≃", "~"), "≈"),
}
_GREEK = {name: name for name in LETTERS} | {"lambda": "lamda"}


class Token(NamedTuple):
    kind: str  # number, name, function, unit, sign, relation, separator, prose, unread, row or newline
    text: str
    line: int
    is_math: bool = False  # whether it stood in LaTeX's math mode
    powers: tuple[tuple[str, int], ...] = ()  # of a unit


def _prepared(line: str) -> str:
    line = (
        re.sub(r"^\s*(?:#+|>+|[-*•]|\(?(?:\d{1,2}|[a-h]|[ivx]+)[.)])\s+(?![=≈])", "", line)
        if not line.lstrip().startswith(OPEN)
        else line
    )
    line = re.sub(r"\*\*(?=[A-Za-z]{2}|\x01)(.*?)\*\*|`", r"\1", line)
    line = re.sub(r"(?:\s{2,}|\t|\s*\.{3,}\s*)[(\[](?:[Ee]q\.? ?)?\d{1,2}[a-z]?[)\]]\s*$", "", line)
    line = normalised(before_normalising(line)).replace("′", "'").replace("÷", "/").replace("∙", "*").replace("∆", "Δ")
    line = re.sub(r"""(\d+)' ?- ?(\d+(?:\.\d+)?)\"""", r"(\1 ft + \2 in)", line)
    line = re.sub(r"(?<=[yvwuM'])\"", "''", with_plain_separators(line, []))
    line = re.sub(r"(?<=[A-Za-z]{2})'s\b|(?<=[A-Za-z])n't\b", "", line)
    line = (
        re.sub(r"(?<=\s)x(?=\s+\d)", "*", line)
        .replace("\N{COMBINING MACRON}", "_{bar}")
        .replace("\N{COMBINING OVERLINE}", "_{bar}")
    )
    line = re.sub(r"(?<=[=\s]\d)x(?=\d\d|\d\.)|(?<=\d\d)x(?=\d)", "*", line)
    order = r"(?:\^?\(?(\d)\)?)?"
    derivative = (
        rf"(?<![a-z])d{order}\s*([A-Za-zθ](?:_\{{?\w\}}?|\d)?)\s*/\s*d[xz](?:\^\((?:\1)\)|\^?(?:\1)|(?(1)(?!)))"
    )
    line = re.sub(derivative, lambda found: f" {found[2]}" + "'" * int(found[1] or 1), line)
    return re.sub(r"(?<=[yvw])\^(?:\((?:\(?(?:iv|IV)\)?|\(4\))\)|iv|IV)", "''''", line)


class Lexer:
    """`known` are the case's own symbols. In a case without units, only a plain one is read as such."""

    def __init__(self, known: Collection[str], has_units: bool) -> None:
        self._known = {name.replace("_", ""): name for name in known}
        self._has_units, self._is_math = has_units, False

    def tokens(self, text: str) -> list[Token]:
        found: list[Token] = []
        for number, line in enumerate(text.split("\n"), 1):
            if len(line) > MAX_LINE:
                raise DeriveError(f"line {number} is longer than {MAX_LINE} characters.")
            found += self._of_line(line.replace("**", "^") if self._is_math else line, number)
            found.append(Token("newline", "" if line.strip() else "blank", number, self._is_math))
        return found

    def _of_line(self, line: str, number: int) -> list[Token]:
        line, place, found = (_prepared(line) if not self._is_math else _prepared(OPEN + line)), 0, list[Token]()
        while match := _PIECE.search(line, place):
            kind, text, place = match.lastgroup or "", match[0], match.end()
            if kind == "word":
                after_number = bool(found) and (found[-1].kind == "number" or found[-1].text == ")")
                place = self._word(line, match, after_number, number, found)
            elif text in (OPEN, CLOSE):
                self._is_math = text == OPEN
            elif kind == "other":
                kind = (
                    "row"
                    if text == ROW
                    else "sign"
                    if text in "+-±*/^()'|⟨⟩{}"
                    else "prose"
                    if text in '!?"—✓✔'
                    else "unread"
                )
                found.append(Token(kind, {"{": "(", "}": ")"}.get(text, text), number, self._is_math))
            else:
                found.append(Token(kind, _RELATIONS.get(text, "…" if text == "..." else text), number, self._is_math))
        return found

    def _unit(self, line: str, start: int, after_number: bool) -> tuple[dict[str, int], int] | None:
        after_number &= self._has_units or (line[start - 1] == " " and line[start - 2].isdigit())
        if re.match(r"in\s+(?!lb|kip)[A-Za-z\x01]{2}", line[start:]):
            return None
        line = line.replace(OPEN, " ").replace(CLOSE, " ")
        try:
            found = unit_at(
                " " + line[start:],
                1,
                after_number,
                ("M",),
                in_any_case=bool(re.match("[A-Za-z]{3}|KN|MM", line[start:])),
            )
        except DeriveError:
            return None
        return found and (found[0], start + found[1] - 1)

    def _word(self, line: str, match: re.Match[str], after_number: bool, number: int, found: list[Token]) -> int:
        word, end = match[0], match.end()
        if unit := self._unit(line, match.start(), after_number):
            found.append(Token("unit", line[match.start() : unit[1]], number, self._is_math, tuple(unit[0].items())))
            return unit[1]
        script = _SUBSCRIPT.match(line, end)
        is_subject = re.match(r"\s*=", line[end:]) and not (found and found[-1].kind in ("sign", "name", "number"))
        parts = (
            [("name", "P_y")]
            if word == "Py" and is_subject and self._has_units
            else list(self._parts(word, line[end : end + 1]))
        )
        if not self._is_math and _is_prose(word, parts, line[end : end + 1] in ("_", "'")):
            found.append(Token("prose", word, number))
            return end
        if script and parts[-1][0] == "name":
            subscript = next(group for group in script.groups() if group is not None)
            if script[3]:  # without braces, a known subscript may run into the next symbol, as in k_sL
                own = (subscript[:count] for count in range(len(subscript), 0, -1))
                subscript = next(
                    (part for part in own if parts[-1][1] + part in self._known or part in _SUFFIXES), subscript
                )
                subscript = script[3] if script[3].islower() and len(script[3]) > 2 else subscript
            parts[-1] = (
                "name",
                f"{parts[-1][1]}_{re.sub('[^A-Za-z0-9]', '', ''.join(NAMES.get(c, c) for c in subscript))}",
            )
            end = end + 1 + len(subscript) if script[3] else script.end()
        found += [
            Token(kind, self._known.get(text.replace("_", ""), text), number, self._is_math) for kind, text in parts
        ]
        return end

    def _parts(self, word: str, following: str) -> Iterator[tuple[str, str]]:
        """The symbols and functions in a run of letters."""
        is_eccentric = "e" in self._known or (following == "_" and "e1" in self._known)
        if word in ("FS", "SF", "FOS", "FoS"):
            yield "name", "n_s"
            return
        is_whole = word in _WHOLE_WORDS and (self._has_units or word[-1] not in "xy" or word[0] in "Iσ")
        is_whole &= not (self._is_math and word.isupper())  # LaTeX has subscripts, so there PE is a product
        if (is_whole or (word == "Pe" and not is_eccentric)) and following != "'":
            yield "name", f"{NAMES.get(word[0], word[0])}_{word[1:]}"
            return
        while word:
            own = [name for name in self._known if len(name) > 1 and word.startswith(name) and name != "EI"]
            function = next((name for name in FUNCTIONS if word.startswith(name) or word == name.capitalize()), None)
            greek = max((name for name in _GREEK if word.startswith(name)), key=len, default="")
            if function:
                yield "function", function
                word = word[len(function) :]
                continue
            head = max(own, key=len) if own else greek or word[0]
            name, word = self._known.get(head) or _GREEK.get(head) or NAMES.get(head, head), word[len(head) :]
            suffixes = _SUFFIXES if name in ("delta", "Delta", "sigma", "y", "v", "M") else _SUFFIXES[:-1]
            suffix = next(
                (suffix for suffix in suffixes if word.startswith(suffix)), "e" if name == "L" and word == "e" else ""
            )
            yield "name", f"{name}_{suffix}" if suffix else name
            word = word[len(suffix) :]


def _is_prose(word: str, parts: list[tuple[str, str]], is_marked: bool) -> bool:
    """`is_marked` by a subscript or a prime."""
    if word.lower() in _SHORT_WORDS and not word[1:].isupper() and not is_marked:
        return True
    if not word[1:].islower() and not (word.isupper() and len(word) > 3):
        return False
    if len(parts) == 1:
        return False
    is_trigonometric = (
        len(parts) <= 4 and parts[-1] in (("name", "x"), ("name", "l")) and any(kind == "function" for kind, _ in parts)
    )
    is_greek = len(parts) == 2 and word.endswith(("pi", "delta", "theta"))
    return len(word) > 3 and not is_trigonometric and not is_greek
