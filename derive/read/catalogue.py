"""The bundled cases. Listing them needs no sympy."""

from pathlib import Path

from derive.read.document import read_toml

FOLDER = Path(__file__).resolve().parent.parent / "cases"


def chapters() -> dict[str, list[str]]:
    """The names of the bundled cases under their headings, in the order of a course."""
    return read_toml(FOLDER / "_contents.toml")


def bundled() -> dict[str, Path]:
    return {name: FOLDER / f"{name}.toml" for names in chapters().values() for name in names}


def title_of(name: str) -> str:
    return str(read_toml(FOLDER / f"{name}.toml")["title"])
