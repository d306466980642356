"""Writing a case's sheet in each format."""

from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from derive.api.cases import CaseLike, derivation_of
from derive.errors import DeriveError, suggestion
from derive.model.options import Options
from derive.render.files import check_replaceable, stamped, write_whole
from derive.render.latex import to_document
from derive.steps.derivation import Derivation

FORMATS = ("tex", "html", "pdf")


def sheet(
    case: CaseLike,
    /,
    output: str | Path = "outputs",
    *,
    formats: Collection[str] | None = None,
    modes: int = 3,
    route: str | None = None,
    origin: str = "base",
    include: Collection[str] = (),
    force: bool = False,
    **given: Any,
) -> list[Path]:
    """Write `output/<case>.<format>` and return the paths. Other keywords give values to the case's symbols.

    Without `formats`: tex, html, and pdf if a TeX engine is installed.
    """
    chosen = chosen_formats(formats)
    loaded, derivation = derivation_of(case, given, Options(modes, route, origin, include))
    return list(write_sheet(derivation, targets(loaded.name, Path(output), chosen), force))


def chosen_formats(formats: Collection[str] | None) -> list[str]:
    names = formats.split(",") if isinstance(formats, str) else FORMATS if formats is None else formats
    wanted = [name.strip().lower() for name in names]
    for name in wanted:
        if name not in FORMATS:
            raise DeriveError(f'there is no format "{name}". {suggestion(name, FORMATS)}')
    if "pdf" in wanted:
        from derive.render.pdf import HOW_TO_GET_TEX, find_engine

        if not find_engine():
            if formats is not None:
                raise DeriveError(f"a PDF needs TeX, and none was found: {HOW_TO_GET_TEX}.")
            wanted.remove("pdf")
    return [name for name in FORMATS if name in wanted]


def targets(name: str, folder: Path, formats: Collection[str]) -> dict[str, Path]:
    if not name or Path(name).name != name:
        raise DeriveError(f'"{name}" cannot name a file. Give the case a name without folders in it.')
    return {suffix: folder / f"{name}.{suffix}" for suffix in formats}


def write_sheet(derivation: Derivation, paths: Mapping[str, Path], force: bool) -> Iterator[Path]:
    """Write each format, yielding its path. Nothing is written if any file would be wrongly overwritten."""
    for path in () if force else paths.values():
        check_replaceable(path)
    source = to_document(derivation) if paths.keys() & {"tex", "pdf"} else ""
    for suffix, path in paths.items():
        if suffix == "html":
            from derive.render.html import to_page

            content = to_page(derivation).encode()
        else:
            content = source.encode() if suffix == "tex" else _compiled(source, path.with_suffix(".tex"), force)
        write_whole(path, stamped(content, path.suffix))
        yield path


def _compiled(source: str, keep_at: Path, force: bool) -> bytes:
    from derive.render.pdf import compile_pdf, find_engine

    # The stamp is a line of the saved file, so TeX's line numbers match only if it is compiled with it.
    saved = stamped(source.encode(), ".tex")
    try:
        return compile_pdf(saved.decode(), find_engine() or "pdflatex").pdf
    except DeriveError as failure:
        try:
            if not force:
                check_replaceable(keep_at)
            write_whole(keep_at, saved)
        except DeriveError as obstacle:
            raise DeriveError(f"{failure} The LaTeX source could not be kept: {obstacle}") from None
        raise DeriveError(f"{failure} The LaTeX source is kept in {keep_at}.") from None
