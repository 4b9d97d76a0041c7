"""What tropical expressions and constraints take from SymPy, and how they answer its protocols."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from inspect import isroutine
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.assumptions import _assume_defined
from sympy.printing.pretty.stringpict import prettyForm

from tropsym.algebra.anysize import AnySize, general, has_any_size
from tropsym.algebra.border import REWRITERS, admit_caller, calls_from, is_rewriting, refusal
from tropsym.algebra.names import canonical
from tropsym.arithmetic.exact import exact
from tropsym.errors import InputError, OperationError
from tropsym.streams import spelled_in
from tropsym.typeset import Typeset

if TYPE_CHECKING:
    from tropsym.algebra.semifield import Semifield


def name_of(symbol: Any) -> str:
    """The canonical name of a symbol or string. Symbols of one name, tropical or not, are one quantity."""
    if isinstance(symbol, sympy.Dummy):
        return f"{symbol.name} #{symbol.dummy_index}"
    if isinstance(symbol, str | sympy.Symbol | sympy.Indexed):
        return canonical(getattr(symbol, "name", symbol))
    if isinstance(symbol, AnySize | sympy.IndexedBase) and hasattr(symbol, "name"):
        return canonical(symbol.name)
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


def substitutions(values: Any, value: Any, named: Mapping[str, Any]) -> list[tuple[Any, Any]]:
    """The pairs that the arguments of a `subs` stand for: (x, 2), ({x: 2}), ([(x, 2)]) or (x=2)."""
    if value is not None:
        return [(values, value), *named.items()]
    listed = values.items() if hasattr(values, "items") else () if values is None else values
    with suppress(TypeError, ValueError):
        if not isinstance(values, str) and (values is not None or named):
            return [*((old, new) for old, new in listed), *named.items()]
    raise OperationError("subs takes symbols and their values, as in subs(x, 2), subs(x=2) or subs({x: 2}).")


_SUBS_OPTIONS = ("simultaneous", "hack2")
_WALKS = "atoms count doit find free_symbols has has_free has_xfree match matches replace xreplace"
_STRUCTURE = "args as_expr class_key compare copy could_extract_minus_sign dummy_eq func is_same name"
INHERITED = frozenset(f"{_WALKS} {_STRUCTURE} fromiter to_nnf".split())
"""SymPy's members that look only at structure. Its other methods refuse, and its flags are hidden."""

_ORDINARY_OPERATORS = [
    *(f"__{side}{name}__" for name in ("mod", "floordiv", "divmod") for side in ("", "r")),
    "__round__",
    "__trunc__",
]


class _Refused:
    """Takes the place of an inherited method that has no tropical meaning, or that would only rewrite."""

    def __init__(self, name: str, cls: type) -> None:
        members = (vars(owner)[name] for owner in cls.__mro__ if name in vars(owner))
        self._name, self._inherited = name, next(each for each in members if not isinstance(each, _Refused))

    def __get__(self, tropical: Any, owner: type) -> Any:
        def method(*arguments: Any, **_: Any) -> Any:
            subject = arguments[0] if tropical is None else tropical
            if self._name in REWRITERS:
                admit_caller(subject)
                return subject
            raise refusal(self._name, subject)

        if self._name not in REWRITERS and is_rewriting(calls_from(sys._getframe(1))):
            return self._inherited.__get__(tropical, owner)
        return method


def _is_foreign(cls: type, name: str) -> bool:
    """Whether a class has this member from SymPy, and not by the list of those that it may inherit."""
    owner = next((each for each in cls.__mro__ if name in vars(each)), None)
    if owner is None or name in INHERITED:
        return False
    is_flag = name == "default_assumptions" or name.removeprefix("is_") in _assume_defined
    return is_flag or owner.__module__.startswith("sympy.") or isinstance(vars(owner)[name], _Refused)


class SympyProtocols(Typeset, sympy.Basic):
    """Substitution by name, printing through tropsym's printers, and no method of ordinary arithmetic."""

    __slots__ = ()

    # So `sympify` asks the converter in `standins`.
    __sympy__ = None

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        for name in [*(name for name in dir(cls) if name[0] != "_"), *_ORDINARY_OPERATORS]:
            if _is_foreign(cls, name) and isroutine(getattr(cls, name)):
                setattr(cls, name, _Refused(name, cls))

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if name[0] == "_" or not _is_foreign(type(self), name)]

    def sort_key(self, order: Any = None) -> tuple[Any, ...]:
        """A key of the shape that SymPy's containers sort by."""
        parts = (self.name,) if self.is_Symbol else tuple(part.sort_key(order) for part in self.args)
        return self.class_key(), (len(parts), parts), sympy.S.One.sort_key(), sympy.S.One

    @property
    def semifield(self) -> Semifield:
        return self._args[0]

    def subs(self, old: Any = None, new: Any = None, **options: Any) -> Any:
        """Substitute as SymPy does, or as in `subs(x=2)`.

        Numbers are values of the semifield, and symbols match by name.
        """
        named = {name: value for name, value in options.items() if name not in _SUBS_OPTIONS}
        given = substitutions(old, new, named)
        if has_any_size(self, given) or any(isinstance(key, sympy.IndexedBase) for key, _ in given):
            return general().substitute(self, given)
        pairs = [(self._pattern(key), self._replacement(value)) for key, value in given]
        at_once = options.get("simultaneous") or named or not any(value.free_symbols for _, value in pairs)
        if at_once and all(_is_named(key) for key, _ in pairs):
            return self._replace_names({name_of(key): value for key, value in reversed(pairs)})
        if options.get("simultaneous"):
            return self.xreplace(dict(pairs))
        return sympy.Basic.subs(self, dict(pairs) if isinstance(old, Mapping) else pairs)

    def at_size(self, sizes: Any) -> Any:
        """The formula at a fixed size, such as {n: 3}, with the symbols a11, a12, … for the entries of A."""
        return general().at_size(self, sizes) if has_any_size(self) else self

    def _subs(self, old: Any, new: Any, **hints: Any) -> Any:
        if _is_named(old):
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
        from tropsym.algebra.printing.text import PlainPrinter, UnicodePrinter

        printer._settings["wrap_line"] = False  # it would cut through names, and not read back
        if printer._use_unicode:
            return prettyForm(UnicodePrinter().doprint(self))
        return prettyForm(spelled_in("ascii", PlainPrinter().doprint(self)))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        from tropsym.algebra.printing.latex import TropicalLatexPrinter

        return TropicalLatexPrinter().doprint(self)

    def _code(self, printer: Any) -> str:
        code = printer._print(self.conventional())
        return code if self.is_Symbol else f"({code})"

    _pythoncode = _lambdacode = _numpycode = _mpmathcode = _jaxcode = _cupycode = _sympycode = _code
    _ccode = _cxxcode = _fcode = _javascript = _julia = _octave = _rcode = _rust_code = _code
    _cmathcode = _glsl = _maple = _mcode = _numexprcode = _tensorflowcode = _torchcode = _code


def _is_named(key: sympy.Basic) -> bool:
    """Whether a key of `subs` stands for the quantity of its name, as x and x[1] do."""
    return key.is_Symbol or (isinstance(key, sympy.Indexed) and all(i.is_Integer for i in key.indices))
