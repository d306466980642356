import os

# Each worker has a core to itself, so threads in the reference's linear algebra would only contend.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import shutil

import pytest

from derive.cli.main import main


@pytest.fixture
def tex():
    """The name of the TeX engine. Without one the test is skipped, except in CI."""
    if not (shutil.which("pdflatex") and shutil.which("pdftotext")):
        reason = (
            "needs pdflatex and pdftotext (Debian: texlive-latex-recommended texlive-pictures lmodern poppler-utils)"
        )
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return "pdflatex"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs `derive` in an empty folder, and returns its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def case_file(tmp_path):
    def write(text, name="case.toml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write
