import pint
import pytest

from derive import symbol
from derive.notation.parse import parse
from derive.notation.units import in_si

UNITS = pint.UnitRegistry()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("29,000ksi", "29000 ksi"),
        ("28.6in^4", "28.6 inch**4"),
        ("8560 cm4", "8560 cm**4"),
        ("2×10^5 N/mm²", "200 GPa"),
        ("2 x 10^5 MPa", "200 GPa"),
        ("200 GN/m^2", "200 GPa"),
        ("29(10^3) ksi", "29000 ksi"),
        ("30*10**6 psi", "30e6 psi"),
        ("30 Msi", "30e6 psi"),
        ("5/8 in", "0.625 inch"),
        ("1½ in", "1.5 inch"),
        ("3 in.", "3 inch"),
        ("12'-6\"", "150 inch"),
        ("12′ 6 1/2″", "150.5 inch"),
        ("50,000 lbs", "50 kip"),
        ("3 kip-ft", "3 kip*ft"),
        ("4 kNm", "4 kN*m"),
        ("3 kNm/rad", "3 kN*m"),
        ("5 KN", "5 kN"),
        ("250 Mpa", "250 MPa"),
        ("20 KN/M", "20 kN/m"),
        ("5,6 m", "5.6 m"),
        ("0,125 m", "125 mm"),
        ("2,400 m", "2400 m"),
        ("29 000 MPa", "29 GPa"),
        ("100 kN/20 mm", "5 kN/mm"),
        ("5 m - 3 ft", "4.0856 m"),
    ],
)
def test_quantities_as_people_type_them(typed, meant):
    assert float(in_si(parse(typed, symbol))) == pytest.approx(UNITS(meant).to_base_units().magnitude, rel=1e-12)


@pytest.mark.parametrize("text", ["2PA", "2*m", "2Lb", "3 M"])
def test_products_of_symbols_are_not_units(text):
    assert not any(name.name.startswith("[") for name in parse(text, symbol).free_symbols)
