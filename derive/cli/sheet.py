"""write the derivation as LaTeX, HTML and PDF"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from derive.cli.shared import CASE_HELP, add_derivation_arguments, complain, given_values, warn
from derive.errors import DeriveError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("cases", nargs="+", metavar="CASE", help=CASE_HELP)
    parser.add_argument("-o", "--output", default="outputs", metavar="DIR", help="the folder (default: outputs)")
    parser.add_argument("--format", metavar="tex,pdf,html", help="default: tex, html, and pdf if TeX is installed")
    add_derivation_arguments(parser)
    parser.add_argument(
        "--include",
        action="append",
        default=[],
        metavar="STEP",
        help="add an optional step: trial-solution, symmetry, half-column, or a worked example's derivation",
    )
    parser.add_argument("--layout", choices=["handout"], default="handout", help="the kind of sheet")
    parser.add_argument("--force", action="store_true", help="overwrite files that were edited or are not derive's")


def run(arguments: Namespace) -> int:
    from derive.api.cases import derivation_of
    from derive.api.sheets import chosen_formats, targets, write_sheet
    from derive.model.options import Options

    include = [name.strip() for names in arguments.include for name in names.split(",")]
    options = Options(arguments.modes, arguments.route, arguments.origin, include)
    given, formats = given_values(arguments), chosen_formats(arguments.format)
    status = 0
    written: dict[str, str] = {}
    for case in dict.fromkeys(arguments.cases):
        try:
            loaded, derivation = derivation_of(case, given, options)
            if (other := written.setdefault(loaded.name.lower(), case)) != case:
                raise DeriveError(f"{case} would overwrite the sheet of {other}. Rename one of them.")
            warn(derivation.solution.warnings)
            for path in write_sheet(derivation, targets(loaded.name, Path(arguments.output), formats), arguments.force):
                print(path)
        except DeriveError as error:
            status = complain(error)
    if arguments.format is None and "pdf" not in formats and written:
        from derive.render.pdf import HOW_TO_GET_TEX

        print(f"No TeX was found, so open the .html. For a PDF, {HOW_TO_GET_TEX}.")
    return status
