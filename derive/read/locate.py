"""Finds what a user means by CASE: a file, a bundled case or a pair of ends."""

from pathlib import Path

from derive.errors import DeriveError, suggestion
from derive.model.member import END_NAMES, ends_named
from derive.read.catalogue import bundled


def locate(case: str | Path) -> Path | str:
    """The path of the case's file, or else its pair of ends in the standard words."""
    path, cases = Path(case), bundled()
    if _is_file(path):
        return path
    name = str(case).lower()
    if isinstance(case, Path) or path.suffix or len(path.parts) > 1:
        nearby = [str(path.with_name(other.name)) for other in path.parent.glob("*.toml")] if len(name) < 255 else []
        raise DeriveError(
            f"there is no file {case}. " + (suggestion(str(case), nearby) if nearby else "Check the path.")
        )
    if name in cases:
        return cases[name]
    if name and _is_file(beside := Path(f"{case}.toml")):
        return beside
    try:
        ends = "-".join(map(str, ends_named(name)))
    except DeriveError as error:
        words = name.split("-")
        if len(words) == 2 and any(word in END_NAMES for word in words):
            raise DeriveError(f"{case}: {error}") from None
        nearest = suggestion(name, cases)
        advice = nearest if nearest.startswith("Did") else "`derive list` shows the bundled cases."
        raise DeriveError(
            f'"{case}" is not a file, a bundled case or a pair of ends such as fixed-pinned. {advice}'
        ) from None
    return cases.get(ends, ends)


def _is_file(path: Path) -> bool:
    try:
        return path.exists() and not path.is_dir()
    except OSError:
        return False
