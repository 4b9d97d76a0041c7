"""Which of SymPy's code may handle a tropical object.

SymPy takes 0 and 1 for neutral and numbers for ordered as usual, so whatever it computes with a tropical
object may be wrong. It has no hook for most functions, but they all pass their arguments through `sympify`
or use their operators, and both ask the object. The object then looks at the calls that are under way: code
that only carries expressions about is admitted, and all else is refused. Nothing in SymPy is replaced.
"""

from __future__ import annotations

import sys
from types import FrameType
from typing import Any

from tropsym.errors import InputError, OperationError
from tropsym.phrases import alternatives

# Modules, classes and functions of SymPy, by the start of their full names.
_PLUMBING = ("core.cache.", "core.decorators.", "core.sympify.", "multipledispatch.", "utilities.decorator.")
_CARRIERS = (
    "core._print_helpers.",
    "core.basic.",
    "core.containers.",
    "core.evalf.",
    "core.function.Application.__new__",
    "core.function.Lambda.",
    "core.numbers.Integer.__new__",
    "core.operations.LatticeOp.",
    "core.relational.Equality.",
    "core.relational.is_eq",
    "core.sorting.",
    "core.traversal.",
    "functions.elementary.miscellaneous.MinMaxBase.evalf",
    "functions.elementary.piecewise.ExprCondPair.",
    "functions.elementary.piecewise.Piecewise.",
    "functions.elementary.piecewise._piecewise_collapse_arguments",
    "interactive.",
    "logic.boolalg.",
    "matrices.",
    "printing.",
    "sets.sets.FiniteSet.",
    "sets.sets.<lambda>",  # sympify of a frozenset
    "simplify.cse_main.",
    "tensor.array.",
    "utilities.",
)
# These hand the work to a tropical method, if the user calls them.
_DELEGATES = (
    "core.function.expand",
    "core.relational.",
    "functions.elementary.miscellaneous.cbrt",
    "functions.elementary.miscellaneous.root",
    "functions.elementary.miscellaneous.sqrt",
    "simplify.simplify.simplify",
)
# These only seek another form of the same function, so they may take a tropical one whole and give it back.
_REWRITERS = """
    cancel combsimp exptrigsimp factor_nc factor_terms fu gammasimp hyperexpand logcombine normal nsimplify
    powdenest powsimp radsimp ratsimp refine removeO rewrite separate separatevars signsimp sqrtdenest
    together trigsimp unpolarify
"""
REWRITERS = frozenset(_REWRITERS.split())
_OPERATORS = {
    f"__{side}{name}__"
    for name in ("add", "sub", "mul", "truediv", "pow", "le", "ge", "lt", "gt")
    for side in ("", "r")
}

EXTREMUM = "functions.elementary.miscellaneous.MinMaxBase.__new__"

_INSTEAD = {
    "+, * and **, or T.sum, T.product and T.matrix": "Add Mul Pow Sum Product prod summation product",
    "+ for the greater of two, or T.from_conventional": "Max Min Abs",
    "f.terms(), f.coeff(x, n) and f.degree(x)": "Poly poly as_poly LC LM LT degree_list total_degree",
    "tropsym.roots": "roots real_roots all_roots nroots",
    "tropsym.minimize": "minimum maximum",
    "tropsym.prove, or minimize with subject_to": "satisfiable",
    "f.conventional().diff(x.conventional()) for the slope, f.terms(x) for all slopes": "diff Derivative",
    "tropsym.plot": "plot plot3d",
}


class Call:
    """A call of SymPy's that is under way."""

    __slots__ = ("frame", "path")

    def __init__(self, frame: FrameType, module: str) -> None:
        self.frame = frame
        self.path = f"{module.removeprefix('sympy.')}.{frame.f_code.co_qualname}"

    @property
    def name(self) -> str:
        return self.frame.f_code.co_name

    @property
    def subject(self) -> Any:
        """The first argument."""
        return self[self.frame.f_code.co_varnames[0]]

    def __getitem__(self, variable: str) -> Any:
        return self.frame.f_locals.get(variable)


def calls_from(frame: FrameType | None) -> list[Call]:
    """SymPy's calls from this frame outward. The last is the one that the user made."""
    calls = []
    while frame and (module := frame.f_globals.get("__name__", "")).startswith("sympy."):
        if not (call := Call(frame, module)).path.startswith(_PLUMBING):
            calls.append(call)
        frame = frame.f_back
    return calls


def admit(calls: list[Call], tropical: Any) -> None:
    """Raise `OperationError` unless these calls may be handed a tropical object."""
    if all(call.path.startswith(_CARRIERS) for call in calls):
        return
    inner, outer = calls[0], calls[-1]
    delegates = outer.path.startswith(_DELEGATES) or outer.name in _OPERATORS or is_rewriting(calls)
    if inner.path.startswith("core.operations.AssocOp."):
        # A sum or a product of one operand is that operand. A rewriter's own 0 and 1 are no operands.
        operands = inner["args"] or [tropical]
        if is_rewriting(calls):
            operands = [each for each in operands if each is not inner.subject.identity]
        delegates = len(operands) == 1 and (
            is_rewriting(calls) or (inner is outer and inner.name == "__new__")
        )
    if not delegates:
        raise _refusal_of(calls, tropical)


def is_rewriting(calls: list[Call]) -> bool:
    """Whether the user gave one of the `REWRITERS` a tropical expression."""
    return bool(calls) and calls[-1].name in REWRITERS and hasattr(calls[-1].subject, "semifield")


def admit_caller(tropical: Any) -> None:
    """Apply `admit` to whoever called the method that calls this, unless that is a walk of `Basic`'s."""
    frame = sys._getframe(2)
    module = frame.f_globals.get("__name__", "")
    if module.startswith("sympy.") and module != "sympy.core.basic":
        admit(calls_from(frame), tropical)


def admit_operator(tropical: Any) -> None:
    """Refuse an operator that SymPy applies on its own, and not on behalf of the user's `Integer(2) * x`."""
    frame = sys._getframe(2)
    if frame.f_globals.get("__name__", "").startswith("sympy."):
        calls = calls_from(frame)
        if calls and calls[-1].path == EXTREMUM:
            return  # its arguments were checked as they came in
        if any(call.name not in _OPERATORS and call.name != "_pow" for call in calls):
            raise _refusal_of(calls, tropical)


def is_idle(operand: Any, neutral: Any) -> bool:
    """Whether one of the `REWRITERS` applies the calling operator to SymPy's own neutral 0 or 1."""
    return (operand is neutral or (type(operand) is int and operand == neutral)) and is_rewriting(
        calls_from(sys._getframe(2))
    )


def comparing_call() -> str:
    """The path of the SymPy function for which the calling `__eq__` compares, or "" if it is for another."""
    frame: FrameType | None = sys._getframe(2)
    while frame and frame.f_code.co_name in ("__eq__", "__ne__"):
        frame = frame.f_back
    module = frame.f_globals.get("__name__", "") if frame else ""
    return Call(frame, module).path if frame and module.startswith("sympy.") else ""


def refusal(name: str, tropical: Any) -> OperationError:
    """The error for SymPy's function or method of this name."""
    what = f"the tropical symbol {tropical}" if tropical.is_Symbol else "a tropical expression"
    return OperationError(
        f"SymPy's {name} is ordinary arithmetic and could give a wrong result on {what}. "
        f"Use {alternatives(_INSTEAD, name)}.conventional() to get the ordinary form first."
    )


def _refusal_of(calls: list[Call], tropical: Any) -> Exception:
    """SymPy's matrices would swallow an `OperationError`, which is a `TypeError`, and raise a bare one."""
    error = refusal(_shown(calls[-1]), tropical)
    is_scaling = any(call.name in ("_eval_scalar_mul", "_eval_scalar_rmul") for call in calls)
    return InputError(str(error)) if is_scaling else error


def _shown(call: Call) -> str:
    if call.name in ("subs", "xreplace"):
        return f"{call.name} on an ordinary expression"
    if call.name == "__new__":
        return getattr(call.subject, "__name__", "constructor")
    owner = call.path.rsplit(".", 2)[-2]
    return f"{owner}.{call.name}" if call.name.startswith("_") else call.name
