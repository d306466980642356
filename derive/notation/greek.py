"""Greek letters by their names, which are also their LaTeX commands."""

_SMALL = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
_CAPITAL = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"

LETTERS = dict(zip(f"{_SMALL} omega {_CAPITAL}".split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", strict=True))
NAMES = {letter: name for name, letter in LETTERS.items()}

# lambda is a Python keyword, and results are written in Python syntax, so its symbol takes sympy's spelling.
LETTERS["lamda"] = "λ"
