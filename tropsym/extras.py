"""The packages that only plots and widgets need."""

from __future__ import annotations

from importlib import import_module

from tropsym.errors import MissingExtraError


def require_extra(feature: str, *packages: str) -> None:
    """Raise `MissingExtraError`, with the command that mends it, unless all the packages can be imported."""
    for package in packages:
        try:
            import_module(package)
        except ImportError as error:
            raise MissingExtraError(
                f"{feature} needs {package}, which comes with the extra 'notebook'. "
                'In a clone of tropsym, run: pip install ".[notebook]"'
            ) from error
