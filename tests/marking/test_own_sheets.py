"""The gallery's LaTeX, read back as workings."""

from pathlib import Path

import pytest

import derive
from derive.read.catalogue import bundled

GALLERY = Path(__file__).parents[2] / "outputs"
MISJUDGED = {
    "rigid-extension": "the moment in a rigid span",
    "foundation": "modes numbered by half-waves",
    "foundation-double-root": "modes numbered by half-waves",
    "rankine-built-up": "the theory behind an empirical constant",
    "johnson-rod": "a rule that does not govern",
    "aisc-braced": "the equation of a plane that does not govern",
    "aluminium-interaction": "the slenderness at which a rule changes",
}
CASES = [
    pytest.param(name, marks=[pytest.mark.xfail(reason=MISJUDGED[name], strict=True)] if name in MISJUDGED else [])
    for name in bundled()
]


@pytest.mark.parametrize("name", CASES)
def test_no_line_of_a_sheet_is_called_wrong(name):
    report = derive.check(name, GALLERY / f"{name}.tex")
    assert report.first_wrong is None
    assert any(mark.verdict == "right" for mark in report.lines)


@pytest.mark.parametrize(
    "name", ["pinned-pinned", "fixed-free", "fixed-pinned", "secant", "stepped", "beam-column-uniform", "tie"]
)
def test_a_changed_result_is_caught_at_its_line(name, case_file):
    lines = (GALLERY / f"{name}.tex").read_text(encoding="utf-8").split("\n")
    index = max(n for n, line in enumerate(lines) if "\\boxed{" in line and " = " in line)
    lines[index] = lines[index].replace(" = ", " = 3", 1)
    assert derive.check(name, case_file("\n".join(lines), "changed.tex")).first_wrong == index + 1
