"""Finds the templates and fills them."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from derive.steps.blocks import Figure
from derive.steps.derivation import Derivation
from derive.steps.drawing import direction
from derive.steps.text import Numbered

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the templates inside the package; a checkout keeps them beside it.
FOLDER = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"


def numbering(derivation: Derivation) -> dict[Numbered, int]:
    """Equations are numbered in one sequence, and figures in another."""
    numbered = [block for block in derivation.blocks() if isinstance(block, Numbered)]
    figures = [block for block in numbered if isinstance(block, Figure)]
    equations = [block for block in numbered if not isinstance(block, Figure)]
    return {block: number for blocks in (figures, equations) for number, block in enumerate(blocks, 1)}


def citation(block: Numbered, numbers: Mapping[Numbered, int]) -> str:
    return f"Figure\N{NO-BREAK SPACE}{numbers[block]}" if isinstance(block, Figure) else f"({numbers[block]})"


def coordinate(value: float) -> str:
    return f"{round(value, 3) + 0.0:.3f}".rstrip("0").rstrip(".")


def environment(folder: str, write: Callable[[Any], str], filters: Mapping[str, Callable[..., Any]]) -> Environment:
    """Templates with delimiters that TeX does not use. Every value passes through `write`, which escapes it."""
    jinja = Environment(
        loader=FileSystemLoader(FOLDER / folder),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=StrictUndefined,
        optimized=False,
        finalize=write,
    )
    jinja.filters |= {
        "kind": lambda block: type(block).__name__,
        "letter": lambda index: chr(ord("a") + index),
        "coordinate": coordinate,
        "direction": direction,
        **filters,
    }
    return jinja
