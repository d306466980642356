"""list the bundled cases"""

from argparse import ArgumentParser, Namespace

from derive.read.catalogue import bundled, chapters, title_of


def add_arguments(parser: ArgumentParser) -> None:
    """There are none."""


def run(arguments: Namespace) -> int:
    width = max(map(len, bundled()))
    for heading, names in chapters().items():
        print(heading)
        for name in names:
            print(f"  {name:<{width}}  {title_of(name)}")
        print()
    print("Write one with `derive sheet NAME`, or start your own from it with `derive new MY-CASE --from NAME`.")
    return 0
