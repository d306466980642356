"""print the results"""

from argparse import ArgumentParser, Namespace

from derive.cli.shared import CASE_HELP, add_derivation_arguments, given_values, warn


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help=CASE_HELP)
    parser.add_argument("--json", action="store_true", help="print JSON, with the mode shapes")
    add_derivation_arguments(parser)
    parser.add_argument("--digits", type=int, metavar="N", help="find the roots to N significant digits")


def run(arguments: Namespace) -> int:
    import json

    from derive.api.cases import derivation_of
    from derive.api.report import as_data, as_lines
    from derive.model.options import Options

    digits = Options.digits if arguments.digits is None else arguments.digits
    options = Options(arguments.modes, arguments.route, arguments.origin, digits=digits)
    solution = derivation_of(arguments.case, given_values(arguments), options)[1].solution
    if arguments.json:
        print(json.dumps(as_data(solution)))
    else:
        print("\n".join(as_lines(solution, arguments.digits)))
        warn(solution.warnings)
    return 0
