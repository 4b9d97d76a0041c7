"""Copy a teacher's functions that judge, with all that they use, into a module that students can import."""

from __future__ import annotations

import ast
import dis
import inspect
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from textwrap import indent
from types import CodeType, FunctionType, ModuleType
from typing import Any

import sympy

from tropsym.algebra.constraints import Statement
from tropsym.algebra.semifield import Semifield
from tropsym.course.sealing import to_data
from tropsym.errors import ExportError
from tropsym.matrices import TropicalMatrix
from tropsym.reasoning.sets import SolutionSet

_HEAD = '''"""The notebook beside this file checks answers with it. Reading on may spoil the exercises."""

from tropsym.course.sealing import from_data as _from_data
'''
_LIBRARIES = {"tropsym", "sympy", "numpy", "scipy", *sys.stdlib_module_names}


def module_of(judges: Mapping[str, Callable[[Any], Any]]) -> str:
    """The source of a module whose `JUDGES` maps each number to its function."""
    makers = []
    for index, (number, judge) in enumerate(judges.items()):
        try:
            makers.append(_bound(f"_judge_{index}", judge, ()))
        except ExportError as error:
            raise ExportError(
                f"The function that judges exercise {number} cannot be copied: {error}"
            ) from None
    table = ", ".join(f"{number!r}: _judge_{index}" for index, number in enumerate(judges))
    return "\n\n".join([_HEAD, *makers, f"JUDGES = {{{table}}}\n"])


def _bound(name: str, value: Any, under_way: tuple[Any, ...]) -> str:
    """Statements that give the name its value. Each function has a scope of its own."""
    if isinstance(value, ModuleType):
        return f"import {value.__name__} as {name}\n"
    if isinstance(value, Semifield):
        return f"from tropsym import {value} as {name}\n"
    home, own = getattr(value, "__module__", None) or "", getattr(value, "__name__", "")
    package = home.partition(".")[0]
    # A package's own name for a thing outlasts the module that defines it.
    for module in (package, home) if package in _LIBRARIES else ():
        if getattr(sys.modules.get(module), own, None) is value:
            return f"from {module} import {own} as {name}\n"
    if not isinstance(value, FunctionType):
        return f"{name} = {_literal(name, value)}\n"
    if value in under_way:
        raise ExportError(f"{own} and another function call each other. Join them.")
    node = _definition(value)
    used = {key: each for key, each in _names_used(value).items() if each is not value or key != own}
    body = "".join(_bound(key, each, (*under_way, value)) for key, each in used.items())
    source = ast.unparse(node)
    body += f"return {source}" if isinstance(node, ast.Lambda) else f"{source}\nreturn {node.name}"
    return f"def {name}():\n{indent(body, '    ')}\n{name} = {name}()\n"


def _literal(name: str, value: Any) -> str:
    if isinstance(value, sympy.Expr | Statement | TropicalMatrix | SolutionSet):
        return f"_from_data({to_data(value)!r})"
    if type(value) in (list, tuple, set, frozenset):
        return f"{type(value).__name__}([{', '.join(_literal(name, entry) for entry in value)}])"
    if type(value) is dict:
        return f"dict({_literal(name, list(value.items()))})"
    if type(value) is float:
        return f"float({str(value)!r})"
    if value is None or type(value) in (bool, int, str):
        return repr(value)
    raise ExportError(f"it needs a {type(value).__name__}, {name}. Make that inside a plain function.")


def _definition(function: FunctionType) -> ast.FunctionDef | ast.Lambda:
    """Its source, without annotations, and with the values of its defaults in place of their expressions."""
    code, found = function.__code__, []
    with suppress(OSError, SyntaxError):
        for node in ast.walk(ast.parse("".join(inspect.findsource(code)[0]))):
            if not isinstance(node, ast.FunctionDef | ast.Lambda):
                continue
            if (getattr(node, "name", "<lambda>"), node.lineno) == (code.co_name, code.co_firstlineno):
                found.append(node)
    if len(found) != 1:
        raise ExportError("its source is not to be found. Write it with a plain def, in a file or in a cell.")
    (node,) = found
    arguments, named = node.args, function.__kwdefaults__ or {}

    def parsed(value: Any) -> ast.expr:
        return ast.parse(_literal("as a default", value), mode="eval").body

    arguments.defaults = list(map(parsed, function.__defaults__ or ()))
    arguments.kw_defaults = [parsed(named[a.arg]) if a.arg in named else None for a in arguments.kwonlyargs]
    for argument in *arguments.posonlyargs, *arguments.args, *arguments.kwonlyargs:
        argument.annotation = None
    if isinstance(node, ast.FunctionDef):
        node.returns = None
    return node


def _names_used(function: FunctionType) -> dict[str, Any]:
    scope = function.__globals__
    outer = {name: scope[name] for name in _globals_in(function.__code__) if name in scope}
    return outer | dict(inspect.getclosurevars(function).nonlocals)


def _globals_in(code: CodeType) -> Iterator[str]:
    yield from (
        each.argval for each in dis.get_instructions(code) if each.opname in ("LOAD_GLOBAL", "LOAD_NAME")
    )
    for constant in code.co_consts:
        yield from _globals_in(constant) if isinstance(constant, CodeType) else ()
