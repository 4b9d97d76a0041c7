"""Make the pictures of the README: python docs/images/make.py. Needs pdflatex and pdftoppm."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from tropsym import MaxPlus, derive, export_latex, minimize, plot

HERE = Path(__file__).parent


def derivation() -> None:
    x, a, b, g, h = MaxPlus.symbols("x a b g h")
    with tempfile.TemporaryDirectory() as folder:
        document = export_latex(derive(a / x + b * x, {x: (g, h)}), Path(folder, "page.pdf"))
        subprocess.run(
            ["pdftoppm", "-r", "120", "-gray", "-png", "-singlefile", document, "page"],
            cwd=folder,
            check=True,
        )
        page = Image.open(Path(folder, "page.png")).convert("L")
    page = page.crop((0, 0, page.width, int(page.height * 0.86)))  # without the page number
    page = page.crop(ImageOps.invert(page).getbbox())
    ImageOps.expand(page, 24, "white").save(HERE / "derivation.png", optimize=True)


def solution() -> None:
    x, y = MaxPlus.symbols("x y")
    axes = plot(minimize(2 * y / x + 2 * x + y**-1 + (-2) * x**-2, {x: (-2, 1), y: (-2, 3)}))
    axes.figure.savefig(HERE / "plot.png", dpi=100, bbox_inches="tight")


if __name__ == "__main__":
    derivation()
    solution()
