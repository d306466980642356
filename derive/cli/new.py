"""start a commented case file"""

from argparse import ArgumentParser, Namespace


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="writes NAME.toml")
    parser.add_argument("--from", dest="source", metavar="CASE", help="start from this case (default: pinned-pinned)")
    parser.add_argument("--force", action="store_true", help="overwrite the file if it exists")


def run(arguments: Namespace) -> int:
    import shlex

    from derive.api.starter import start_case

    path = start_case(arguments.name, arguments.source, arguments.force)
    print(f"{path}\nEdit it, then run: derive sheet {shlex.quote(str(path))}")
    return 0
