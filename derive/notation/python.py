"""Expressions in Python syntax, for JSON and for messages."""

from sympy import Expr
from sympy.printing.str import StrPrinter


class _Printer(StrPrinter):  # type: ignore[misc]
    def _print_Exp1(self, _: Expr) -> str:
        return "exp(1)"  # E is Young's modulus


def to_python(expression: Expr) -> str:
    return str(_Printer({"full_prec": True}).doprint(expression))
