"""Against known solutions, evaluated here by scipy and mpmath."""

import math

import mpmath
import numpy as np
import pytest
import sympy
from scipy import special
from scipy.integrate import solve_ivp
from scipy.linalg import null_space
from scipy.optimize import brentq
from support.sheets import case, source_of

import derive

UNIT = {"E": 1, "I": 1, "L": 1}


def loads(source, **options):
    return [float(mode.load) for mode in derive.solve(source, **UNIT, **options).modes]


def bessel_zeros(order, count):
    points = [0.05 * step for step in range(1, 2000)]
    changes = [x for x in points if special.jv(order, x) * special.jv(order, x + 0.05) < 0]
    return [brentq(lambda z: special.jv(order, z), x, x + 0.05, xtol=1e-14) for x in changes[:count]]


def test_roots_to_two_hundred_digits():
    found = derive.solve("fixed-pinned", digits=200, **UNIT).modes
    with mpmath.workdps(220):
        for number, mode in enumerate(found, 1):
            # The roots of tan u = u are the zeros of the Bessel function of order 3/2.
            assert abs(mpmath.mpf(str(mode.load)) / mpmath.besseljzero(1.5, number) ** 2 - 1) < mpmath.mpf(10) ** -198


def test_a_series_solution_to_twenty_five_digits():
    # y″ + λeˣy = 0 is Bessel's equation of order 0 in 2√(λeˣ).
    found = derive.solve("taper-exponential", digits=25, modes=1, **UNIT)["P_cr"]
    with mpmath.workdps(40):
        j, y, e = mpmath.besselj, mpmath.bessely, mpmath.sqrt(mpmath.e)
        root = mpmath.findroot(lambda z: j(1, z) * y(0, z * e) - y(1, z) * j(0, z * e), 2.7)
        assert abs(mpmath.mpf(str(found)) / (root / 2) ** 2 - 1) < 1e-24


def test_self_weight():
    assert loads("self-weight") == pytest.approx([(1.5 * z) ** 2 for z in bessel_zeros(-1 / 3, 3)], rel=1e-11)


@pytest.mark.parametrize("power", [0.5, 1, 1.5, 1.8])
def test_a_cantilever_that_tapers_to_a_point(power):
    order = 1 / (2 - power)
    expected = [(z / (2 * order)) ** 2 for z in bessel_zeros(order - 1, 2)]
    assert loads(case(f'ends = "fixed-free"\nEI = "E*I*(1 - x/L)^{power}"'), modes=2) == pytest.approx(
        expected, rel=1e-10
    )


def test_a_spindle_that_is_pointed_at_both_ends():
    # x(1 − x)y″ + λy = 0 has polynomial solutions for λ = n(n + 1).
    spindle = case('ends = "pinned-pinned"\nEI = "E*I*x*(L - x)/L^2"')
    assert loads(spindle, modes=2) == pytest.approx([2, 6], rel=1e-10)


def test_a_solid_cone_under_its_own_weight():
    cone = case('ends = "fixed-free"\nEI = "E*I*(1 - x/L)^4"\n[[load]]\nweight = "q*(1 - x/L)^2"')
    assert loads(cone, modes=1) == pytest.approx([0.75 * special.jn_zeros(3, 1)[0] ** 2], rel=1e-10)


@pytest.mark.parametrize("bed", [1, math.pi**4, 4 * math.pi**4, 1e4, 1e8])
def test_a_pinned_column_on_a_foundation(bed):
    expected = sorted((n * math.pi) ** 2 + bed / (n * math.pi) ** 2 for n in range(1, 60))[:3]
    assert loads("foundation", beta=bed) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize(("top", "bottom"), [(1, 4), (0.3, 0.3), (10, 0.5)])
def test_the_alignment_charts(top, bottom):
    def braced(factor):
        u = math.pi / factor
        return top * bottom / 4 * u**2 + (top + bottom) / 2 * (1 - u / math.tan(u)) + 2 * math.tan(u / 2) / u - 1

    def sway(factor):
        u = math.pi / factor
        return (top * bottom * u**2 - 36) / (6 * (top + bottom)) - u / math.tan(u)

    for name, equation, bracket in (("braced-frame", braced, (0.5001, 0.9999)), ("sway-frame", sway, (1.0001, 20))):
        found = derive.solve(name, G_A=bottom, G_B=top)["K"]
        assert float(found) == pytest.approx(brentq(equation, *bracket, xtol=1e-14), rel=1e-10)


def test_a_chain_of_ten_bars():
    hinges = "".join(f'[[hinge]]\nat = "{i}*L/10"\nrotational = 1\n' for i in range(1, 10))
    found = derive.solve(case(f'ends = "pinned-pinned"\nEI = "rigid"\n{hinges}'), L=1, modes=12).modes
    assert [float(mode.load) for mode in found] == pytest.approx(
        [40 * math.sin(n * math.pi / 20) ** 2 for n in range(1, 10)]
    )


@pytest.mark.parametrize(
    ("ends", "quarters"), [("fixed-free", 1), ("pinned-pinned", 2), ("fixed-fixed", 4), ("fixed-guided", 2)]
)
def test_the_elastica_by_shooting(ends, quarters):
    for point in derive.solve(case(f'ends = "{ends}"\n[postbuckling]\nangles = [30, 100]')).path:
        greatest, k = math.radians(point.angle), quarters * math.pi / 2 * math.sqrt(point.load_ratio)
        start = [greatest, 0, 0] if ends.startswith("pinned") else [0, 2 * k * math.sin(greatest / 2), 0]
        places = [step / 400 for step in range(401)]
        slope, curvature, y = solve_ivp(
            lambda _, s, k=k: [s[1], -(k**2) * math.sin(s[0]), math.sin(s[0])],
            (0, 1),
            start,
            t_eval=places,
            rtol=1e-11,
            atol=1e-12,
        ).y
        assert (curvature if ends.endswith(("free", "pinned")) else slope)[-1] == pytest.approx(0, abs=1e-8)
        assert (max(abs(slope)), max(abs(y))) == pytest.approx((greatest, point.y_max), rel=1e-8)


def test_unequal_bars_beyond_buckling_by_statics():
    bars = case(
        'ends = "pinned-pinned"\nEI = "rigid"\n[[hinge]]\nat = "L/3"\nrotational = "k"\n[postbuckling]\nangles = [50]'
    )
    (point,) = derive.solve(bars).path
    short = math.radians(50)
    sway = math.sin(short) / 3
    load = (short + math.asin(1.5 * sway)) / sway
    assert (point.load_ratio, point.y_max) == pytest.approx((load / 4.5, sway), rel=1e-12)


@pytest.mark.parametrize("origin", ["base", "top"])
@pytest.mark.parametrize(("name", "effective", "peak"), [("secant", 1, 0.5), ("secant-cantilever", 2, 1)])
def test_the_secant_results(name, effective, peak, origin):
    solution = derive.solve(name, origin=origin, E=2, I=3, L=4, P=0.5, e=0.1)
    secant = 1 / math.cos(math.sqrt(0.5 / 6) * effective * 4 / 2)
    found = [float(solution[result]) for result in ("y_max", "M_max", "x_max")]
    assert found == pytest.approx([0.1 * (secant - 1), 0.05 * secant, 4 * peak], rel=1e-12)


def test_a_tiny_eccentric_load_keeps_its_digits():
    found = derive.solve("secant", **UNIT, P="1e-20", e=1)["y_max"]
    assert float(sympy.N(found, 20)) == pytest.approx(1e-20 / 8, rel=1e-12)


@pytest.mark.parametrize("ends", ["pinned-pinned", "fixed-fixed"])
@pytest.mark.parametrize(("degrees", "state"), [(125, "stable"), (136, "unstable")])
def test_the_elasticas_stability_by_its_second_variation(ends, degrees, state):
    assert f"& {state}" in source_of(case(f'ends = "{ends}"\n[postbuckling]\nangles = [{degrees}]'))
    modulus = math.sin(math.radians(degrees) / 2)
    quarter, is_fixed = special.ellipk(modulus**2), ends == "fixed-fixed"
    k, s = quarter * (4 if is_fixed else 2), (np.arange(2000) + 0.5) / 2000
    slope = 2 * np.arcsin(modulus * special.ellipj(k * s + (0 if is_fixed else quarter), modulus**2)[0])
    waves = np.pi * np.arange(is_fixed, 30)
    trials = (np.sin if is_fixed else np.cos)(np.outer(s, waves))
    energy = np.diag(waves**2 / 2) - k**2 * trials.T @ (np.cos(slope)[:, None] * trials) / len(s)
    keeping_the_top_in_line = null_space([np.cos(slope) @ trials])
    lowest = np.linalg.eigvalsh(keeping_the_top_in_line.T @ energy @ keeping_the_top_in_line)[0]
    assert (lowest > 0) == (state == "stable")
