"""Solutions of the linear equations with constant coefficients that a straight member obeys."""

from functools import cache

from sympy import Expr, Function, Symbol, cosh, dsolve, exp, sinh

from derive.algebra.linear import coefficient

_K, _S = Symbol("k", positive=True), Symbol("s", real=True)


@cache
def _basis(order: int, sign: int) -> tuple[Expr, ...]:
    y = Function("y")(_S)
    equation = y.diff(_S, order) + sign * _K**2 * y.diff(_S, order - 2)
    general = dsolve(equation, y, hint="nth_linear_constant_coeff_homogeneous", simplify=False).rhs
    constants = general.free_symbols - {_K, _S}
    found = [coefficient(general, constant) for constant in constants]
    # Sums and differences of the exponentials mirror the sine and cosine of compression.
    found = [{exp(_K * _S): sinh(_K * _S), exp(-_K * _S): cosh(_K * _S)}.get(f, f) for f in found]
    return tuple(
        sorted(
            found, key=lambda f: (not f.is_Function, -f.as_poly(_S).degree() if not f.is_Function else f.subs(_S, 0))
        )
    )


def basis(order: int, sign: int, wavenumber: Expr, variable: Expr) -> list[Expr]:
    """Solutions of y″ + sign·k²y = 0, or for order 4 of its second derivative: sine, cosine, then powers."""
    return [function.xreplace({_K: wavenumber, _S: variable}) for function in _basis(order, sign)]
