"""Splits a value into numbers, signs, functions and the names of symbols."""

import re
import unicodedata
from collections.abc import Collection, Iterator

from derive.errors import DeriveError
from derive.notation.greek import LETTERS, NAMES

FUNCTIONS = ("sqrt", "exp", "log", "ln", "sin", "cos", "tan", "sinh", "cosh", "tanh")

_SIGNS = {"+": "PLUS", "-": "MINUS", "*": "STAR", "/": "SLASH", "^": "CIRCUMFLEX", "(": "LPAR", ")": "RPAR"}
_LOOK_ALIKES = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "[": "(", "]": ")", "√": " sqrt"})
_TOKEN = re.compile(
    r"\s*(?:(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
    r"|(?P<word>[A-Za-zΑ-ω]+(?:_[A-Za-z0-9]+|\d+)?)|(?P<sign>\S))",
    re.ASCII,
)
_UNIT = re.compile(
    r"[\d.)]\s*(?:[mck]?m|in|inch(?:es)?|ft|feet|[kKM]?Nm{0,2}|[kKMG]?[Pp]a|[pkM]si|kips?|lb[sf]?|kg|rad|deg)\d?\b(?!_)"
    r"|\d\s*['\"′″]"
)
_LONGEST_PRODUCT = 3


def _normalised(text: str) -> str:
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda script: f"^({script[0]})", text)
    text = re.sub("[₀-₉]+", lambda script: f"_{script[0]}", text)
    return unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES).replace("**", "^")


def symbol_name(text: str) -> str:
    """The one spelling of a name: δ is delta, and l₁ is l_1."""
    name = _normalised(text).strip()
    if not re.fullmatch(rf"([A-Za-z]+|[{''.join(NAMES)}])(_[A-Za-z0-9]+|[0-9]+)?", name):
        raise DeriveError(f'"{text}" is not the name of a symbol. Use letters and one subscript, as in k_s or I_1.')
    return re.sub(r"^lambda(?![a-z])", "lamda", NAMES.get(name[0], name[0]) + name[1:])


def tokens(text: str, known: Collection[str]) -> Iterator[tuple[str, str]]:
    """Pairs of a terminal's name in the grammar and its text. A known name is never split."""
    text = _normalised(text)
    if _UNIT.search(text):
        raise DeriveError(
            "it has a unit, and this release reads none. Give bare numbers in one consistent set of units "
            "(if the letter is a symbol, put * before it)"
        )
    for match in _TOKEN.finditer(text):
        if match["number"]:
            yield "NUMBER", match["number"]
        elif match["word"] in FUNCTIONS:
            yield "FUNCTION", match["word"]
        elif match["word"]:
            yield from (("NAME", name) for name in _names(match["word"], known))
        elif match["sign"] in _SIGNS:
            yield _SIGNS[match["sign"]], match["sign"]
        else:
            raise DeriveError(f'"{match["sign"]}" has no meaning here. Use numbers, symbols, + - * / ^ and brackets')


def _names(word: str, known: Collection[str]) -> list[str]:
    """The symbols in a run of letters: EI_1 is E times I_1."""
    letters = re.split(r"[_\d]", word)[0]
    if letters.isascii() and (letters in LETTERS or symbol_name(word) in known):
        return [symbol_name(word)]
    parts = re.findall("pi|.", letters)
    if len(parts) > _LONGEST_PRODUCT or letters in ("inf", "nan", "oo"):
        raise DeriveError(
            f'"{word}" is not a symbol. Use one letter with a subscript, such as k_s; '
            "or put * between letters that multiply; or give the word a value in [given]"
        )
    parts[-1] += word[len(letters) :]
    return [symbol_name(part) for part in parts]
