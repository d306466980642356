"""Prose with mathematics and cross-references in it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from derive.notation.forms import Math
from derive.notation.printer import typeset
from derive.notation.runs import to_plain


class Numbered:
    """Something that prose can cite. Its number depends on the layout, so the renderer gives it."""


Part: TypeAlias = str | Numbered | Math


@dataclass(frozen=True)
class Text:
    parts: tuple[Part, ...]

    def __add__(self, other: "Text") -> "Text":
        """The two sentences in a row."""
        return Text((*self.parts, " ", *other.parts) if self and other else self.parts + other.parts)

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __str__(self) -> str:
        return "".join(part if isinstance(part, str) else to_plain(typeset(part, True)) for part in self.parts)


def say(sentence: str = "", *inserts: Part | Text) -> Text:
    """The sentence with an insert at each {}. A user's words go in as an insert, never as the sentence."""
    first, *rest = sentence.split("{}")
    parts: list[Part] = [first]
    for insert, words in zip(inserts, rest, strict=True):
        parts += [*insert.parts, words] if isinstance(insert, Text) else [insert, words]
    return Text(tuple(part for part in parts if not isinstance(part, str) or part))


def listing(items: Iterable[Part | Text], last: str = " and ") -> Text:
    """The items as "a, b and c"."""
    inserts = list(items)
    return (
        say(", ".join(["{}"] * (len(inserts) - 1)) + last * (len(inserts) > 1) + "{}", *inserts) if inserts else say()
    )


def in_words(count: int) -> str:
    names = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"]
    return names[count] if count < len(names) else str(count)


def ordinal(place: int) -> str:
    names = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"]
    return names[place - 1] if place <= len(names) else f"{place}th"
