"""How tropical expressions and constraints answer SymPy's substitution and printing protocols."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import sympy

from tropsym.algebra.names import canonical
from tropsym.arithmetic.exact import exact
from tropsym.errors import InputError
from tropsym.typeset import Typeset

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield


def name_of(symbol: Any) -> str:
    """The canonical name of a symbol or string. Symbols of one name, tropical or not, are one quantity."""
    if isinstance(symbol, sympy.Dummy):
        return f"{symbol.name} #{symbol.dummy_index}"
    if isinstance(symbol, str | sympy.Symbol | sympy.Indexed):
        return canonical(getattr(symbol, "name", symbol))
    raise InputError(f"Expected a symbol or its name, not {symbol!r}.")


def by_name(symbols: Iterable[sympy.Symbol], name: Callable[[Any], str] = name_of) -> dict[str, sympy.Symbol]:
    """The symbols by their names. Two different ones of one name are refused, since they would merge."""
    found: dict[str, sympy.Symbol] = {}
    for symbol in symbols:
        if (other := found.setdefault(name(symbol), symbol)) != symbol:
            raise InputError(
                f"The different symbols {sympy.srepr(other)} and {sympy.srepr(symbol)} "
                "would be typeset alike. Rename one of them."
            )
    return found


class SympyProtocols(Typeset, sympy.Basic):
    """Substitution by name, and printing through tropsym's printers."""

    __slots__ = ()

    @property
    def semifield(self) -> Semifield:
        return self.args[0]

    def subs(self, old: Any, new: Any = None, **options: Any) -> Any:
        """Substitute as SymPy does. Numbers are values of the semifield, and symbols match by name."""
        given: Iterable[Any] = [(old, new)] if new is not None else getattr(old, "items", lambda: old)()
        pairs = [(self._pattern(key), self._replacement(value)) for key, value in given]
        at_once = options.get("simultaneous") or not any(value.free_symbols for _, value in pairs)
        if at_once and all(key.is_Symbol for key, _ in pairs):
            return self._replace_names({name_of(key): value for key, value in reversed(pairs)})
        if options.get("simultaneous"):
            return self.xreplace(dict(pairs))
        return sympy.Basic.subs(self, dict(pairs) if isinstance(old, Mapping) else pairs)

    def _subs(self, old: Any, new: Any, **hints: Any) -> Any:
        if old.is_Symbol:
            return self._replace_names({name_of(old): new})
        return sympy.Basic._subs(self, old, new, **hints)

    def _replace_names(self, values: Mapping[str, Any]) -> Any:
        return self.xreplace({s: values[name_of(s)] for s in self.free_symbols if name_of(s) in values})

    def _pattern(self, key: Any) -> sympy.Expr:
        return sympy.Symbol(key) if isinstance(key, str) else self._replacement(key)

    def _replacement(self, value: Any) -> sympy.Expr:
        return self.semifield(value) if isinstance(value, str | SympyProtocols) else exact(value)

    def _sympystr(self, printer: Any) -> str:
        from tropsym.algebra.printing.text import PlainPrinter

        return PlainPrinter().doprint(self)

    def _pretty(self, printer: Any) -> Any:
        from sympy.printing.pretty.stringpict import prettyForm

        from tropsym.algebra.printing.text import PlainPrinter, UnicodePrinter

        printer._settings["wrap_line"] = False  # it would cut through names, and not read back
        return prettyForm((UnicodePrinter if printer._use_unicode else PlainPrinter)().doprint(self))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        from tropsym.algebra.printing.latex import TropicalLatexPrinter

        return TropicalLatexPrinter().doprint(self)

    def _code(self, printer: Any) -> str:
        code = printer._print(self.conventional())
        return code if self.is_Symbol else f"({code})"

    _pythoncode = _lambdacode = _numpycode = _mpmathcode = _jaxcode = _cupycode = _sympycode = _code
    _ccode = _cxxcode = _fcode = _javascript = _julia = _octave = _rcode = _rust_code = _code
