"""A case: one member, its loads, and the values of its symbols."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sympy import Expr

from derive.model.loads import Load
from derive.model.member import Member
from derive.model.symbols import exact, make_exact


@dataclass(frozen=True)
class Case:
    """A problem to derive. With no axial load or weight, a column carries an axial load P at the top."""

    member: Member
    loads: Sequence[Load] = ()
    given: Mapping[str, Expr] = field(default_factory=dict)
    name: str = "column"
    title: str = ""
    text: str = ""
    K: Expr | None = None
    postbuckling_angles: Sequence[Expr] = ()

    def __post_init__(self) -> None:
        make_exact(self, "K")
        object.__setattr__(self, "loads", tuple(self.loads))
        object.__setattr__(self, "given", {name: exact(value, name) for name, value in self.given.items()})
        angles = tuple(exact(angle, "a post-buckling angle") for angle in self.postbuckling_angles)
        object.__setattr__(self, "postbuckling_angles", angles)
