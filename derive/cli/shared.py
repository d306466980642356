"""Arguments and messages that several commands share."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from derive.errors import DeriveError

CASE_HELP = "a case file, a bundled case (see `derive list`), or a pair of ends such as fixed-pinned"


def add_derivation_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="give a symbol a value")
    parser.add_argument("--modes", type=int, default=3, metavar="N", help="how many modes to find (default: 3)")
    parser.add_argument("--route", metavar="ROUTE", help="second-order (the default) or fourth-order")
    parser.add_argument("--origin", default="base", help="where the sheet's x starts: base (the default) or top")


def given_values(arguments: Namespace) -> dict[str, str]:
    given = {}
    for setting in arguments.set:
        name, _, value = setting.partition("=")
        if not name.strip() or not value.strip():
            raise DeriveError(f'--set takes NAME=VALUE, as in --set L=2.5, not "{setting}".')
        given[name.strip()] = value
    return given


def complain(error: DeriveError) -> int:
    print(f"derive: {error}", file=sys.stderr)
    return 2


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"derive: warning: {warning}", file=sys.stderr)
