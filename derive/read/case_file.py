"""Reads a case file into a Case."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from sympy import Expr, sqrt

from derive.errors import DeriveError
from derive.model.case import Case
from derive.model.loads import AxialLoad, Couple, DistributedLoad, LateralLoad, Load, Weight
from derive.model.member import Hinge, Member, Segment, Support
from derive.read.document import Table, read_toml
from derive.read.values import given_name, read_given, read_value

FORMAT = 1
_TOP_KEYS = (
    "format",
    "title",
    "text",
    "column",
    "beam",
    "segment",
    "support",
    "hinge",
    "load",
    "given",
    "postbuckling",
)
_UNSUPPORTED = ("units", "axis", "material", "section", "design", "solve", "variants")
_SEGMENT_KEYS = ("length", "EI", "foundation")
# Each kind of load, with the other keys that it takes.
_LOADS = {
    "axial": ("at", "eccentricity", "base_eccentricity", "drop"),
    "weight": (),
    "lateral": ("at", "drop"),
    "moment": ("at",),
    "distributed": ("from", "to"),
}
_LOAD_KEYS = tuple(dict.fromkeys(key for kind, others in _LOADS.items() for key in (kind, *others)))


def read_case(path: Path, more_names: Collection[str] = ()) -> Case:
    """`more_names` are symbols that will be given values later, and so are not split into letters."""
    return case_from(read_toml(path), path.stem, more_names)


def case_from(document: Mapping[str, Any], name: str, more_names: Collection[str] = ()) -> Case:
    top = Table(document, "", _TOP_KEYS, _UNSUPPORTED)
    if top.get("format", FORMAT) != FORMAT:
        raise top.error("format", f"this release reads format {FORMAT}, not {top.get('format')}. Upgrade derive.")
    if "column" in top and "beam" in top:
        raise DeriveError("there is both a [column] and a [beam]. A case has one member, so keep one.")
    kind = "beam" if "beam" in top else "column"
    if kind not in top:
        raise DeriveError(
            'there is no [column] table. Start with [column], or [beam], and a line such as ends = "fixed-free".'
        )
    raw_given = top.get("given", {})
    if not isinstance(raw_given, dict):
        raise top.error("given", "it must be a table: write [given], then one symbol = value to a line.")
    reader = _Reader({*map(given_name, raw_given), *more_names})
    column = Table(top.get(kind), f"[{kind}]", ("ends", *_SEGMENT_KEYS, "K", "C", "bow"), ("bending_axis",))
    return Case(
        reader.member(top, column),
        [reader.load(table) for table in top.tables("load", _LOAD_KEYS)],
        read_given(raw_given, reader.known, "[given]"),
        name,
        top.text("title"),
        top.text("text"),
        reader.length_factor(column),
        reader.angles(Table(top.get("postbuckling"), "[postbuckling]", ("angles",))) if "postbuckling" in top else (),
    )


class _Reader:
    def __init__(self, known: Collection[str]) -> None:
        self.known = known

    def value(self, table: Table, key: str, default: Any = None, may_be_rigid: bool = False) -> Expr:
        if key not in table and default is None:
            raise table.error(key, f'it is missing. Add a line such as {key} = "L/2".')
        try:
            return read_value(table.get(key, default), self.known, may_be_rigid)
        except DeriveError as error:
            raise table.error(key, str(error)) from None

    def member(self, top: Table, column: Table) -> Member:
        if "ends" not in column:
            raise column.error("ends", 'it is missing. Add a line such as ends = "fixed-free".')
        tables = top.tables("segment", _SEGMENT_KEYS, ("section",))
        for key in _SEGMENT_KEYS if tables else ():
            if key in column:
                raise column.error(key, "the segments take its place. Move it into each [[segment]].")
        segments = [self.segment(table, None) for table in tables] or [self.segment(column, "L")]
        supports = [self.support(table) for table in top.tables("support", ("at", "lateral", "rotational"), ("axis",))]
        hinges = [
            Hinge(self.value(table, "at"), self.value(table, "rotational", 0, may_be_rigid=True))
            for table in top.tables("hinge", ("at", "rotational"))
        ]
        ends, bow = column.text("ends"), self.value(column, "bow", 0)
        try:
            return Member(ends, segments, supports, hinges, bow, "beam" in top)
        except DeriveError as error:
            raise column.error("ends", str(error)) from None

    def segment(self, table: Table, length: str | None) -> Segment:
        return Segment(
            self.value(table, "length", length),
            self.value(table, "EI", "EI", may_be_rigid=True),
            self.value(table, "foundation", 0),
        )

    def support(self, table: Table) -> Support:
        if "lateral" not in table and "rotational" not in table:
            raise table.error(
                "lateral", 'the support restrains nothing. Give lateral or rotational a stiffness or "rigid".'
            )
        lateral, rotational = (self.value(table, key, 0, may_be_rigid=True) for key in ("lateral", "rotational"))
        return Support(self.value(table, "at"), lateral, rotational)

    def optional(self, table: Table, key: str) -> Expr | None:
        return self.value(table, key) if key in table else None

    def load(self, table: Table) -> Load:
        kinds = [kind for kind in _LOADS if kind in table]
        if len(kinds) != 1:
            raise table.error(
                kinds[-1] if kinds else "axial",
                f"a load takes exactly one of {', '.join(_LOADS)}. Give each its own [[load]].",
            )
        (kind,) = kinds
        for key in _LOAD_KEYS:
            if key in table and key not in (kind, *_LOADS[kind]):
                owners = " or ".join(other for other, keys in _LOADS.items() if key in keys)
                own = f"takes {', '.join(_LOADS[kind])}" if _LOADS[kind] else "acts along the whole axis"
                raise table.error(key, f"it belongs with {owners}, whereas {kind} {own}. Remove this key.")
        size, at, drop = self.value(table, kind), self.optional(table, "at"), self.optional(table, "drop")
        match kind:
            case "axial":
                offsets = self.value(table, "eccentricity", 0), self.optional(table, "base_eccentricity")
                return AxialLoad(size, at, *offsets, drop)
            case "lateral":
                return LateralLoad(size, at, drop)
            case "moment":
                return Couple(size, at)
            case "distributed":
                return DistributedLoad(size, self.value(table, "from", 0), self.optional(table, "to"))
        return Weight(size)

    def length_factor(self, column: Table) -> Expr | None:
        if "K" in column and "C" in column:
            raise column.error("C", "C is 1/K², so give K or C, not both.")
        for key in ("K", "C"):
            if key in column:
                factor = self.value(column, key)
                if not factor.is_positive:
                    raise column.error(key, "it must be greater than 0.")
                return factor if key == "K" else 1 / sqrt(factor)
        return None

    def angles(self, table: Table) -> list[Expr]:
        raw = table.get("angles", [])
        raw = raw if isinstance(raw, list) else [raw]
        if not raw or not all(isinstance(angle, int | float) and not isinstance(angle, bool) for angle in raw):
            raise table.error("angles", "it must list slopes in degrees, as in angles = [10, 30, 60].")
        return [read_value(angle, ()) for angle in raw]
