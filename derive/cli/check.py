"""check hand derivations, and find the first wrong line of each"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from derive.cli.shared import CASE_HELP, complain, given_values
from derive.errors import DeriveError

if TYPE_CHECKING:
    from derive.marking.marks import Report


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help=CASE_HELP)
    parser.add_argument("workings", nargs="+", metavar="WORKING", help="a .txt, .md or .tex file")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each working")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help="give a symbol a value")
    parser.add_argument("-o", "--output", metavar="DIR", help="write a marked sheet for each, and marks.csv")
    parser.add_argument(
        "--format", default="tex,html", metavar="tex,pdf,html", help="of the sheets (default: tex,html)"
    )
    parser.add_argument("--force", action="store_true", help="overwrite files that were edited or are not derive's")


def _listing(report: "Report") -> Iterator[str]:
    from derive.marking.sheet import summary

    yield f"{report.file}: {summary(report)}"
    for mark in report.lines:
        yield f"{mark.line:>4}  {mark.verdict.upper() if mark.verdict == 'wrong' else mark.verdict:<9}  {mark.read_as}"
        yield from (f"{'':17}{text}" for text in (mark.why, mark.expected and f"It should be: {mark.expected}") if text)


def _class_summary(reports: Sequence["Report"]) -> Iterator[str]:
    from derive.api.checking import commonest_slips

    counts = (
        f"{sum(report.verdict == verdict for report in reports)} {verdict}"
        for verdict in ("right", "wrong", "unchecked")
    )
    yield f"{len(reports)} workings: {', '.join(counts)}."
    if slips := commonest_slips(reports):
        yield "The commonest slips:"
        yield from (f"{count:>4}  {cause}" for cause, count in slips[:8])


def _write(reports: Sequence["Report"], arguments: Namespace, formats: Sequence[str]) -> int:
    from derive.api.checking import as_csv
    from derive.api.sheets import targets, write_sheet
    from derive.marking.sheet import marked_sheet
    from derive.render.files import write_whole

    folder, status, names = Path(arguments.output), 0, set[str]()
    for report in reports:
        stem = f"{Path(report.file).stem}-marked"
        name = next(
            name
            for count in range(1, len(reports) + 1)
            if (name := stem + f"-{count}" * (count > 1)).lower() not in names
        )
        names.add(name.lower())
        try:
            list(
                write_sheet(
                    marked_sheet(report, Path(arguments.case).stem), targets(name, folder, formats), arguments.force
                )
            )
        except DeriveError as error:
            status = complain(error)
    table = folder / "marks.csv"
    content = as_csv(reports).encode("utf-8-sig")
    if table.exists() and not arguments.force and table.read_bytes() != content:
        return complain(DeriveError(f"{table} exists already and differs. Move it, or overwrite it with --force."))
    write_whole(table, content)
    return status


def run(arguments: Namespace) -> int:
    import json

    from derive.api.checking import as_data, checked, truth_of
    from derive.api.sheets import chosen_formats

    formats, truth = chosen_formats(arguments.format), truth_of(arguments.case, given_values(arguments))
    reports = []
    shows_progress = len(arguments.workings) > 1 and sys.stderr.isatty() and not sys.stdout.isatty()
    for number, working in enumerate(arguments.workings, 1):
        reports.append(report := checked(truth, working))
        # A working must not be able to send the terminal a control sequence.
        lines = ("".join(filter(str.isprintable, line)) for line in _listing(report))
        counter = f"[{number}/{len(arguments.workings)}] " * (len(arguments.workings) > 1)
        print(
            json.dumps(as_data(report)) if arguments.json else counter + "\n".join(lines) + "\n" * bool(counter),
            flush=True,
        )
        if shows_progress:
            print(
                f"\rchecked {number} of {len(arguments.workings)}",
                end="\n" * (number == len(arguments.workings)),
                file=sys.stderr,
            )
    if len(reports) > 1 and not arguments.json:
        print("\n".join(_class_summary(reports)))
    verdicts = {report.verdict for report in reports}
    failure = _write(reports, arguments, formats) if arguments.output else 0
    return failure or (1 if "wrong" in verdicts else 3 if "unchecked" in verdicts else 0)
