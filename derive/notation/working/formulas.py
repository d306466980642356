"""From the tokens of one side of an equation to its tree, through the project's one grammar."""

from collections.abc import Collection, Sequence
from typing import Any

from derive.errors import DeriveError
from derive.notation import tokens as grammar
from derive.notation.parse import syntax_tree
from derive.notation.working.lexer import Token
from derive.notation.working.tree import Node, differentiated, joined, named

_SYNONYMS = {"cosec": "csc", "log": "ln", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
_OPERATIONS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "raised": "^", "negate": "neg"}
_CLOSING = {"(": ")", "⟨": "⟩", "|": "|"}
MAX_TOKENS = 600


class Reader:
    """`curves` are the letters that stand for functions of x, and `lengths` those of the case's own lengths."""

    def __init__(self, curves: Collection[str], lengths: Collection[str]) -> None:
        self._curves, self._lengths = curves, {*lengths, "x"}

    def read(self, tokens: Sequence[Token]) -> Node:
        if len(tokens) > MAX_TOKENS:
            raise DeriveError(f"it has more than {MAX_TOKENS} symbols and signs.")
        if unread := next((token for token in tokens if token.kind == "unread"), None):
            raise DeriveError(
                f'"{unread.text}" is not understood.'
                if unread.text.isprintable()
                else "it has a LaTeX command that is not understood."
            )
        try:
            return self._built(syntax_tree(self._words(tokens)))
        except KeyError:
            raise DeriveError("it has a derivative that cannot be taken.") from None

    def _words(self, tokens: Sequence[Token], depth: int = 0) -> list[grammar.Token]:
        if depth > 30:
            raise DeriveError("its brackets nest more than 30 deep.")
        words: list[grammar.Token] = []
        index = 0
        while index < len(tokens):
            token, index = tokens[index], index + 1
            if token.kind == "unit":
                words = grammar.with_unit(words, dict(token.powers))
            elif token.kind == "function":
                index = self._call(tokens, index, words, depth)
            elif token.kind == "name":
                primes = _run(tokens, index, "'")
                index += primes
                is_curve = token.text in self._curves
                if primes and not is_curve:
                    raise DeriveError(f"{token.text} has a prime, but is not a function of x.")
                if (
                    not is_curve
                    and [other.text for other in tokens[index : index + 3]] == ["(", "x", ")"]
                    and token.text not in self._lengths
                    and token.text[0] not in "kPRwqABCDH"
                ):
                    raise DeriveError(f"{token.text}(x) is a function that the checker does not know.")
                is_taken_at = is_curve and index < len(tokens) and tokens[index].text == "("
                words.append(
                    ("FUNCTION" if is_taken_at else "NAME", f"{token.text}'{primes}" if is_curve else token.text)
                )
            elif token.text in _CLOSING:
                end = _closing(tokens, index - 1)
                primes = _run(tokens, end + 1, "'")
                head = {"⟨": "bracket", "|": "abs"}.get(token.text, f"'{primes}" if primes else "")
                words += [*[("FUNCTION", head)] * bool(head), *_bracketed(self._words(tokens[index:end], depth + 1))]
                index = end + 1 + primes
            elif token.kind == "number":
                words += [*[grammar.sign("*")] * (bool(words) and words[-1][1] in (")", "pi")), ("NUMBER", token.text)]
            elif token.text in (",", ";"):
                words.append(("COMMA", ","))
            elif token.text in "+-*/^":
                words.append(grammar.sign(token.text))
            else:
                raise DeriveError(f'"{token.text}" is out of place.')
        return words

    def _call(self, tokens: Sequence[Token], index: int, words: list[grammar.Token], depth: int) -> int:
        """Give a function the brackets that people leave out."""
        name, power = tokens[index - 1].text, []
        if index + 1 < len(tokens) and tokens[index].text == "^":
            end = _closing(tokens, index + 1) + 1 if tokens[index + 1].text == "(" else index + 2
            power, index = self._words(tokens[index:end], depth + 1), end
            if ("MINUS", "-") in power:
                name, power = f"a{name}", []
        end = self._argument_end(tokens, index, name)
        argument = self._words(tokens[index:end], depth + 1)
        is_bracketed = tokens[index].text == "(" and _closing(tokens, index) == end - 1 and argument[0][0] == "LPAR"
        words += [
            ("FUNCTION", _SYNONYMS.get(name, name)),
            *(argument if is_bracketed else _bracketed(argument)),
            *power,
        ]
        return end

    def _argument_end(self, tokens: Sequence[Token], start: int, name: str) -> int:
        def text(index: int) -> str:
            return tokens[index].text if index < len(tokens) else ""

        def run(index: int) -> int:
            while index < len(tokens) and tokens[index].kind in ("number", "name") and text(index) not in self._curves:
                index += 1
                if text(index) == "^":
                    index = _closing(tokens, index + 1) + 1 if text(index + 1) == "(" else index + 2
            return index

        if text(start) == "(":
            return _closing(tokens, start) + 1
        if start < len(tokens) and tokens[start].kind == "function":
            return self._argument_end(tokens, start + 1, text(start))
        end = (
            start + 1
            if name == "sqrt"
            and run(start) > start
            and (text(start + 1) in ("/", "") or tokens[start].kind == "number")
            else run(start)
        )
        if end == start:
            raise DeriveError(f"{name} has nothing after it.")
        names = {token.text for token in tokens[start:end] if token.kind == "name"}
        is_length = bool(names & self._lengths) and names <= {*self._lengths, "pi", "n"}
        if text(end) == "(" and not names & self._lengths and name != "sqrt" and names and names != {"u"}:
            return _closing(tokens, end) + 1  # sin k(L − x)
        if text(end) == "*" and not names & self._lengths and text(end + 1) in self._lengths:
            return run(end + 1)  # sin k*x
        if text(end) == "/" and is_length:  # sin πx/L, since the sine of a length has no meaning
            return _closing(tokens, end + 1) + 1 if text(end + 1) == "(" else run(end + 1)
        is_unsure = (
            text(end) == "/" and end + 1 < len(tokens) and tokens[end + 1].kind == "number" and run(end + 1) == end + 2
        )
        if (is_unsure and name != "sqrt") or (name == "sqrt" and (end > start + 1 or (text(end) == "/" and names))):
            raise DeriveError(f"it is not clear how far {name} reaches. Put its argument in brackets.")
        return end

    def _built(self, tree: Any) -> Node:
        parts = tree.children
        if tree.data == "number":
            if len(parts[0]) > 40 or not abs(float(parts[0])) < 1e300:
                raise DeriveError("it has a number beyond 1e300, or of over 40 digits.")
            return Node("number", str(parts[0]), size=float(parts[0]))
        if tree.data in ("name", "call"):
            text, arguments = str(parts[0]), tuple(map(self._built, parts[1:]))
            if "'" not in text:
                return (
                    Node("call", text, arguments)
                    if arguments
                    else Node("unit" if text.startswith("[") else "name", text)
                )
            name, order = text.split("'")
            if len(arguments) > 1 or int(order) > 4:
                raise DeriveError("it has a function of two variables, or a derivative beyond the fourth.")
            if name:
                return Node("curve", name, () if arguments == (named("x"),) else arguments, int(order))
            (node,) = arguments
            for _ in range(int(order)):
                node = differentiated(node)
            return node
        first, *rest = map(self._built, parts)
        if tree.data == "raised" and first.text == "bracket" and rest[0].kind == "number" and not rest[0].size:
            return first._replace(text="step")
        if tree.data == "raised" and first == named("e") and (rest[0].kind != "number" or "e" not in self._lengths):
            return Node("call", "exp", (rest[0],))
        return joined(_OPERATIONS[tree.data], first, *rest) if tree.data in _OPERATIONS else first


def _bracketed(words: list[grammar.Token]) -> list[grammar.Token]:
    return [grammar.sign("("), *words, grammar.sign(")")]


def _run(tokens: Sequence[Token], start: int, text: str) -> int:
    return next((count for count, token in enumerate(tokens[start:]) if token.text != text), len(tokens[start:]))


def _closing(tokens: Sequence[Token], start: int) -> int:
    opening, depth = tokens[start].text, 0
    for index in range(start + 1, len(tokens)):
        if tokens[index].text == _CLOSING[opening] and not depth:
            return index
        depth += (tokens[index].text == "(") - (tokens[index].text == ")")
    raise DeriveError("a bracket is left open.")
