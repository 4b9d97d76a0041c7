"""The manual's links lead somewhere, and each public function and class shows how it is used."""

import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

import tropsym
from tropsym.general import Theorem

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    """The names that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    found = re.findall(r'\]\(([^)]+)\)|src="([^"]+)"', re.sub(r"(`+).+?\1", "", prose(page)))
    return [link for link in map("".join, found) if "://" not in link]


def broken_links(page):
    for link in links(page):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    assert list(broken_links(page)) == []


def test_a_missing_file_or_heading_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# A `b`\n[`1`](#a-b) [2](page.md#c) [3](gone.md) `x[1](y)`\n", encoding="utf-8")
    assert list(broken_links(page)) == ["page.md#c", "gone.md"]


def test_the_readme_lists_every_page():
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= set(links(PAGES[0]))


def test_every_public_function_and_class_has_an_example():
    packages = [tropsym, *(import_module(f"tropsym.{name}") for name in tropsym._PUBLIC_PACKAGES)]
    public = [Theorem, *(getattr(package, name) for package in packages for name in package.__all__)]
    classes = [each for each in public if inspect.isclass(each) and not issubclass(each, Exception)]
    functions = list(filter(inspect.isroutine, public))
    assert classes and functions
    assert {each.__name__ for each in classes + functions if ">>>" not in (each.__doc__ or "")} == set()
