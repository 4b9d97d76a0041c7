import subprocess

import pytest


@pytest.fixture
def compile_tex(require_tool):
    """Compile a file, require no overfull box, missing glyph or clash of labels, and give the log."""
    pdflatex = require_tool("pdflatex")

    def run(path, runs=1):
        command = [pdflatex, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", path.name]
        for _ in range(runs):
            output = subprocess.run(command, cwd=path.parent, capture_output=True).stdout
        assert b"Output written" in output, output[-1500:].decode(errors="replace")
        log = path.with_suffix(".log").read_text(errors="replace")
        for complaint in "Overfull", "Missing character", "multiply defined":
            assert complaint not in log, log[log.index(complaint) :][:1000]
        return log

    return run
