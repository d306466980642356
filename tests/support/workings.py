"""A 30-line working for the fixed–pinned column, in many notations, with a choice of slips."""

from itertools import product

NOTATIONS = list(product("yvw", ("k", "α", "μ", "β", "λ"), ("AB", "CD", ("C1", "C2")), "RHQ"))
_LINES = """\
A column fixed at its base and pinned at its top
Measure x up from the base. The pin pushes sideways with a force {R}.
M = -P {y} + {R} (L - x)
EI {y}'' = M
EI {y}'' + P {y} = {R} (L - x)
Let {k}^2 = P/EI
{y}'' + {k}^2 {y} = {R} (L - x)/EI
The general solution is
{y} = {A} sin {k}x + {B} cos {k}x + {R} (L - x)/P
{y}' = {A} {k} cos {k}x - {B} {k} sin {k}x - {R}/P
At x = 0, {y} = 0
{B} + {R} L/P = 0
{B} = -{R} L/P
At x = 0, {y}' = 0
{A} {k} - {R}/P = 0
{A} = {R}/({k} P)
At x = L, {y} = 0
{A} sin {k}L + {B} cos {k}L = 0
({R}/P) (sin({k}L)/{k} - L cos {k}L) = 0
The reaction cannot vanish in a bent column, so
sin {k}L = {k}L cos {k}L
tan {k}L = {k}L
The lowest root is
{k}L = 4.4934
P = {k}^2 EI
Pcr = 4.4934^2 EI/L^2
Pcr = 20.19 EI/L^2
Pcr = 2.05 pi^2 EI/L^2
K = pi/4.4934 = 0.699
Le = 0.699 L
""".splitlines()
# For a line, what is right in it and what a student wrote instead.
SLIPS = {
    5: ("+ P", "- P"),
    6: ("P/EI", "EI/P"),
    7: ("^2", ""),
    9: ("/P", ""),
    10: ("- {B}", "+ {B}"),
    12: ("+", "-"),
    13: ("-", ""),
    15: ("{k} ", ""),
    16: ("({k} P)", "P"),
    18: ("+", "-"),
    21: ("cos", "sin"),
    22: ("= ", "= -"),
    24: ("4.4934", "7.725"),
    25: ("^2", ""),
    26: ("L^2", "L"),
    27: ("20.19", "20.91"),
    28: ("2.05", "2.07"),
    30: ("0.699", "0.5"),
}


def propped_column(notation=NOTATIONS[0], slip=None):
    y, k, (A, B), R = notation
    lines = [line.replace(*SLIPS[slip], 1) if number == slip else line for number, line in enumerate(_LINES, 1)]
    return "\n".join(lines).format(y=y, k=k, A=A, B=B, R=R) + "\n"
