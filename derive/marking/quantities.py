"""The named quantities of a case, and the names that people give them."""

from collections.abc import Mapping
from math import inf, pi, sqrt

from sympy import Expr

from derive.design.working import Worked
from derive.model.loads import AxialLoad, LateralLoad
from derive.notation.units import AREA, FORCE, INERTIA, LENGTH, MOMENT, PURE, STRESS, Dimension

# Each standard name, with its dimension and its other usual names.
_TABLE: dict[str, tuple[Dimension, str]] = {
    "P_cr": (FORCE, "P_crit P_critical P_c P_E P_e P_Euler P_euler P_b P_1 N_cr F_cr F_crit N_E W_cr"),
    "P_pinned": (FORCE, "P_E P_e P_Euler N_E"),
    "P_squash": (FORCE, "P_y P_Y P_c P_s P_yield P_squash P_0 N_pl"),
    "P_cr_x": (FORCE, "P_crx P_x P_Ex"),
    "P_cr_y": (FORCE, "P_cry P_y P_Ey"),
    "P_n": (FORCE, "P_n P_R P_J P_f P_u P_ult P_max P_Rankine P_cap P_cr_design N_b"),
    "P_allow": (FORCE, "P_allow P_all P_a P_safe P_w P_allowable P_max"),
    "P_design": (FORCE, "P_design P_d P_Rd N_bRd N_Rd"),
    "L_e": (LENGTH, "L_e L_eff l_e l_eff L_E L_cr L_k"),
    "L_e_x": (LENGTH, "L_ex L_x L_cx"),
    "L_e_y": (LENGTH, "L_ey L_y L_cy"),
    "K": (PURE, "K K_e"),
    "K_x": (PURE, ""),
    "K_y": (PURE, ""),
    "C": (PURE, "C_end"),
    "A": (AREA, "A_g"),
    "I": (INERTIA, "I_min"),
    "I_x": (INERTIA, "I_xx"),
    "I_y": (INERTIA, "I_yy"),
    "r": (LENGTH, "r_min r_g k_min"),
    "r_x": (LENGTH, "r_xx k_x"),
    "r_y": (LENGTH, "r_yy k_y"),
    "c": (LENGTH, ""),
    "slenderness": (PURE, "S_r"),
    "slenderness_limit": (PURE, "C_c s_lim s_c lamda_c lamda_lim lamda_1"),
    "sigma_y": (STRESS, "sigma_Y sigma_yield sigma_yp F_y f_y S_y sigma_c"),
    "sigma_cr": (STRESS, "sigma_crit sigma_c sigma_E sigma_e F_e f_cr"),
    "sigma_n": (STRESS, "sigma_J sigma_R F_n F_cr sigma_cr sigma_f"),
    "sigma_allow": (STRESS, "sigma_all sigma_a F_a"),
    "sigma_max": (STRESS, "sigma_dyn"),
    "sigma_st": (STRESS, "sigma_static sigma_s"),
    "y_max": (LENGTH, "v_max w_max delta_max Delta_max y_m"),
    "x_max": (LENGTH, ""),
    "M_max": (MOMENT, "M_m"),
    "M_st": (MOMENT, "M_static"),
    "delta_static": (LENGTH, "delta_st delta_s Delta_st y_st v_st d_st"),
    "delta_max": (LENGTH, "Delta_max delta_dyn d_max"),
    "impact_factor": (PURE, ""),
    "stiffness": (Dimension(1, -1), ""),
    "chi": (PURE, ""),
    "relative_slenderness": (PURE, "lamda_bar"),
    "resistance_factor": (PURE, "phi_c"),
    "sigma_if_short": (STRESS, "sigma_max"),
    "n_s": (PURE, ""),
}
DIMENSIONS = {name: dimension for name, (dimension, _) in _TABLE.items()}
PHRASES = {
    "limiting slenderness|transition slenderness": "slenderness_limit",
    "slenderness( ratio)?": "slenderness",
    "(critical|buckling|euler|crippling) (load|force)": "P_cr",
    "(critical|buckling|euler) stress": "sigma_cr",
    "(effective.length|length) factor": "K",
    "(effective|equivalent) length": "L_e",
    "(allowable|safe|working|permissible) load": "P_allow",
    "radius of gyration": "r",
    "second moment( of area)?|moment of inertia": "I",
    "area": "A",
    "impact factor": "impact_factor",
    "(max|maximum|greatest|largest) deflection": "y_max",
    "(max|maximum|greatest|largest)( bending)? moment": "M_max",
    "(max|maximum|greatest|largest) stress": "sigma_max",
}


def meanings_of(name: str, quantities: Mapping[str, float]) -> list[str]:
    """The standard names of what it may stand for."""
    own = [name] if name in _TABLE else []
    return [
        key
        for key in (*own, *(key for key, (_, others) in _TABLE.items() if name in others.split()))
        if key in quantities
    ]


def quantities_of(worked: Worked, axis: str) -> tuple[dict[str, float], dict[str, float]]:
    """The data by their symbols, and the rest by their standard names. `axis` is for a plane that does not govern."""
    calculation, critical = worked.calculation, worked.critical

    def numbers(formulas: Mapping[str, Expr | None]) -> dict[str, float]:
        values = {name: calculation.value(formula) for name, formula in formulas.items() if formula is not None}
        return {name: float(value) for name, value in values.items() if value.is_number}

    own = {name.name: name for name in calculation.formulas if not name.is_Dummy}
    data = numbers({name.name: name for name in calculation.data if not name.is_Dummy})
    found = numbers(own | worked.results | {"n_s": worked.case.design and worked.case.design.safety_factor})
    found.pop("C", None)
    plane = critical and critical.planes.get(axis, critical.governing)
    if critical and plane:
        section = worked.distinct[0] if len(worked.distinct) == 1 else None
        named = {"P_cr": plane.load, "P_derived": plane.derived, "K": plane.factor, "L_e": plane.length}
        found |= numbers(named | {"slenderness": plane.slenderness})
        if axis or not worked.bending_axis:
            found |= numbers({"r": plane.radius, "I": worked.inertia(section, plane.plane.axis)})
        found |= numbers(
            {
                f"{key}_{a}": value
                for a, p in critical.planes.items()
                for key, value in (("K", p.factor), ("L_e", p.length))
            }
        )
    _add_implied(found, worked)
    return data, found


def _add_implied(found: dict[str, float], worked: Worked) -> None:
    """A case without a section still has one, of some area, in a working that mentions it."""
    calculation, span = worked.calculation, worked.structure.chain.spans[0]
    rigidity, force = span.EI if span.is_rigid else calculation.value(span.EI), calculation.value(span.force)
    found.setdefault("E", 1.9)
    if rigidity.is_number and rigidity.is_finite:
        found.setdefault("I", float(rigidity) / found["E"])
    if "I" in found and not worked.distinct:
        found.setdefault("A", 7.3 * sqrt(found["I"]))
        found.setdefault("r", sqrt(found["I"] / found["A"]))
    if "r" in found and not calculation.system:
        found.setdefault("c", 1.43 * found["r"])
        found.setdefault("sigma_y", found["E"] / 731)
    if "K" in found:
        found |= {"C": found["K"] ** -2, "P_pinned": pi**2 * float(rigidity) / found["L"] ** 2} if "L" in found else {}
    if {"L_e", "r", "A"} <= found.keys():
        found["slenderness"] = found.get("slenderness", found["L_e"] / found["r"])
        found["sigma_cr"] = (
            found["P_cr"] / found["A"] if span.force == worked.structure.load else found.get("sigma_cr", 0)
        )
    if {"A", "sigma_y"} <= found.keys():
        found["P_squash"] = found["A"] * found["sigma_y"]
        found.setdefault("slenderness_limit", pi * sqrt(found["E"] / found["sigma_y"]))
    if {"A", "P_n"} <= found.keys():
        found["sigma_n"] = found["P_n"] / found["A"]
    if {"A", "P_allow"} <= found.keys():
        found.setdefault("sigma_allow", found["P_allow"] / found["A"])
    if {"M_max", "c", "I", "A"} <= found.keys() and force.is_number:
        found.setdefault("sigma_max", abs(float(force)) / found["A"] + found["M_max"] * found["c"] / found["I"])
    if found.get("slenderness", inf) < found.get("slenderness_short", 0):
        found["sigma_if_short"] = found["sigma_short"]
    if {"P_squash", "P_cr"} <= found.keys():
        found["relative_slenderness"] = sqrt(found["P_squash"] / found["P_cr"])
    if {"P_design", "P_allow"} <= found.keys():
        found |= {"resistance_factor": found["P_design"] / found["P_n"], "Omega": found["P_n"] / found["P_allow"]}
    if weights := [
        load for load in worked.case.loads if isinstance(load, AxialLoad | LateralLoad) and load.drop is not None
    ]:
        found["stiffness"] = abs(float(calculation.value(weights[0].force))) / found["delta_static"]
    for static, whole in (("sigma_st", "sigma_max"), ("M_st", "M_max")):
        if {"impact_factor", whole} <= found.keys():
            found[static] = found[whole] / found["impact_factor"]
