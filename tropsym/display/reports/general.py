"""Reports of problems and theorems of any size. A derivation reads as a statement and its proof."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import sympy

from tropsym.algebra.anysize import AnySizeResult
from tropsym.algebra.declarations import declared_relation
from tropsym.algebra.nodes import is_zero
from tropsym.display.blocks import (
    AND,
    EQUALS,
    ZERO,
    Block,
    Derived,
    Formulas,
    Heading,
    Inline,
    Math,
    Paragraph,
    Sign,
    Tag,
    joined,
    vector,
)
from tropsym.display.naming import stand_in
from tropsym.display.reports.algebra import at_most, point_formula, with_decimal
from tropsym.display.reports.general_proofs import claims, listed, proof
from tropsym.display.reports.reasoning import claim_blocks
from tropsym.display.reports.registry import as_theorem, formula, report
from tropsym.display.reports.solutions import goal
from tropsym.display.style import Style
from tropsym.errors import InputError, NotAttainedError, UndecidableError
from tropsym.general import Check, GeneralDerivation, GeneralProblem, GeneralStep, SmallSizes, Theorem
from tropsym.general.bounds import GeneralBounds
from tropsym.general.formula import fresh_names, nodes_in
from tropsym.general.givens import sizes_in
from tropsym.general.instances import Instance, solved
from tropsym.general.matrices import MatrixExpr, MatrixSymbol, Shuffle, TotalTrace, Zeros
from tropsym.general.regularity import NotZero
from tropsym.general.sums import IndexedMeet, IndexedSum, Named
from tropsym.phrases import counted

_TIMES = Sign("×", r" \times ")
_MOST_ENTRIES_SHOWN = 12
_NO_PROOF = "This is a check, and no proof for every size."


@as_theorem.register
def _claims_nothing(obj: AnySizeResult, style: Style) -> None:
    return None


@formula.register
def _takes_a_report(obj: AnySizeResult, style: Style) -> None:
    return None


@formula.register
def _bounds(bounds: GeneralBounds, style: Style) -> Math:
    return _range(bounds)


@report.register
def _bounds_in_a_semifield(bounds: GeneralBounds, style: Style) -> list[Block]:
    return [Paragraph(f"In {bounds.semifield.name}:"), Formulas(_range(bounds))]


@stand_in.register
def _matrix(part: MatrixExpr, name: str) -> Any:
    if part.shape == (1, 1) or part.shape[0] == 1:
        return None
    return MatrixSymbol(part.semifield, name if part.shape[1] == 1 else name.upper(), *part.shape)


@stand_in.register
def _named_already(part: Named, name: str) -> None:
    return None


def _range(bounds: GeneralBounds, context: Iterable[Any] | None = None) -> Math:
    lower, upper = bounds.sides
    return _double_inequality((lower, bounds.variable, upper), bounds.semifield, context)


def _double_inequality(sides: Sequence[Any], semifield: Any, context: Iterable[Any] | None = None) -> Math:
    """lower ≤ x ≤ upper without the open sides. With a context, the sides may be shortened."""
    chain = [side for side in sides if side is not None and not is_zero(side)]
    if len(chain) == 1:
        return Math(*chain, " arbitrary")
    return joined((side if context is None else Derived(side, context) for side in chain), at_most(semifield))


def _statement(problem: GeneralProblem, tag: Tag | None = None) -> Formulas:
    restrictions = [*claims(problem.constraints), *(_range(b) for b in problem.box if b.constraints)]
    lines = [("maximise" if problem.maximizes else "minimise", Math(problem.objective))]
    lines += [("subject to", joined(restrictions, AND))] if restrictions else []
    return Formulas(*lines, tag=tag)


def _setting(problem: GeneralProblem) -> list[Inline]:
    """The start of a sentence that names the semifield, the shapes and the unknowns."""
    groups: dict[Any, list[Any]] = {}
    for symbol in (each for each in problem.parameters if isinstance(each, MatrixSymbol)):
        groups.setdefault(symbol.shape, []).append(symbol)
    pieces: list[Inline] = [f"In {problem.semifield.name}, "]
    for index, ((height, width), symbols) in enumerate(groups.items()):
        many = len(symbols) > 1
        kind = ("vectors" if many else "a vector") if width == 1 else ("matrices" if many else "a matrix")
        size = Math(height) if width == 1 else Math(height, _TIMES, width)
        lead = "let " if not index else ", and let " if index == len(groups) - 1 else ", let "
        pieces += [lead, *listed([Math(symbol)] for symbol in symbols), f" be {kind} of size ", size]
    pieces.append(". Consider" if groups else "consider")
    if not problem.unknowns:
        return [*pieces, " the problem"]
    unknowns = listed([Math(x)] for x in problem.unknowns)
    if not problem.vectors:
        return [*pieces, " the problem in ", *unknowns]
    return [*pieces, ", over all ", *unknowns, " with no entry ", Math(ZERO), ", the problem"]


@report.register
def _problem(problem: GeneralProblem, style: Style) -> list[Block]:
    return [Paragraph(*_setting(problem)), _statement(problem)]


def _declared_signs(problem: GeneralProblem) -> list[Any]:
    """Of the exponents, on which the laws may have drawn."""
    sizes, found = sizes_in(*problem.parts), dict[Any, Any]()
    for node in nodes_in(*problem.parts):
        symbol = node.base if isinstance(node, sympy.Indexed) else node
        is_ordinary = symbol is not node or type(node) is sympy.Symbol
        if is_ordinary and symbol in problem.parameters and symbol not in sizes:
            found.setdefault(symbol, (node, declared_relation(symbol)))
    return [sympy.Rel(node, 0, relation, evaluate=False) for node, relation in found.values() if relation]


def _supposing(hypotheses: Sequence[Any]) -> list[Inline]:
    """A sentence that supposes them, or nothing if there are none."""
    return ["Suppose that ", *_hypotheses(hypotheses), ". "] if hypotheses else []


def _hypotheses(hypotheses: Sequence[Any]) -> list[Inline]:
    """Those of one kind share a clause, as in "g and h have no entry 𝟘"."""
    kinds: dict[type, list[Any]] = {}
    for each in hypotheses:
        kinds.setdefault(type(each), []).append(each)
    clauses: list[list[Inline]] = []
    for kind, group in kinds.items():
        if kind is NotZero or group[0].is_Relational:
            clauses += ([Math(each)] for each in group)
        else:
            phrase = group[0].phrase.replace("has", "have") if len(group) > 1 else group[0].phrase
            clauses.append([*listed([Math(each.subject)] for each in group), f" {phrase} ", Math(ZERO)])
    return listed(clauses)


def _findings(theorem: Theorem, style: Style, value: Tag, solutions: Tag) -> list[Block]:
    """The hypotheses, the conditions, the optimal value and the solutions."""
    problem, context = theorem.problem, theorem.problem.parts
    what = goal(theorem.semifield, style, problem.maximizes)
    if not theorem.attained and theorem.optimum is not None:
        what = what.replace("minimum", "infimum").replace("maximum", "supremum")
    lead = _supposing([*_declared_signs(problem), *theorem.work.hypotheses])
    blocks: list[Block] = []
    if theorem.conditions:
        blocks += [
            Paragraph(*lead, "Then a" if lead else "A", " feasible point exists if and only if"),
            Formulas(*claims(theorem.conditions)),
        ]
        lead = [f"In that case the {what} is"]
    else:
        lead = [*lead, f"Then the {what} is" if lead else f"The {what} is"]
    if theorem.optimum is None:
        return [*blocks, Paragraph(*lead, " infinite.")]
    blocks += [
        Paragraph(*lead),
        Formulas(Math(theorem.mu, EQUALS, Derived(theorem.optimum, context)), tag=value),
    ]
    try:
        blocks += _solutions(theorem, solutions)
    except NotAttainedError:
        blocks.append(Paragraph("It is not attained."))
    except InputError:
        blocks.append(Paragraph("The laws give no formula for the points that attain it."))
    return blocks + _notation([*theorem.conditions, theorem.optimum])


def _solutions(theorem: Theorem, tag: Tag) -> list[Block]:
    semifield, context = theorem.semifield, (*theorem.problem.parts, theorem.mu)
    vectors, bounds = theorem.problem.vectors, theorem.bounds
    is_box = all(x in bounds for x in vectors) and theorem.is_complete
    more = [each for each in theorem.hypotheses if each not in theorem.work.hypotheses]
    of_mu = NotZero.unevaluated(semifield, theorem.mu)
    more = list(dict.fromkeys(of_mu if isinstance(each, NotZero) else each for each in more))
    lead: list[Inline] = ["If ", *_hypotheses(more), ", then "] if more else []
    all_of_them = Paragraph(*lead, "all" if lead else "All", " solutions are given by")
    scalars = [b for x, b in bounds.items() if not isinstance(x, MatrixExpr)]
    lines = [_range(b, context) for b in (bounds.values() if is_box else scalars)]
    if is_box:
        return [all_of_them, Formulas(*lines, tag=tag)]
    found = theorem.general_solution
    if not theorem.is_complete:
        lines = [_range(b, context) for b in scalars if b.constraints or b.variable in theorem.unknowns]
        is_alone = len(vectors) == 1 and not scalars
        is_greatest = is_alone and not isinstance(theorem.work.stages[0].sides.row, Zeros)
        which = "the greatest solution is" if is_greatest else "one solution is"
        return [
            Paragraph(*lead, which if lead else which.capitalize()),
            Formulas(Math(vector(vectors), EQUALS, Derived(found.lower, context)), *lines, tag=tag),
            Paragraph("There may be other solutions, which this formula does not give."),
        ]
    names = theorem.problem.names
    u = MatrixSymbol(semifield, next(fresh_names("u v w", names)), found.matrix.shape[0], 1)
    paths = MatrixSymbol(semifield, next(fresh_names("S R Q", names)), *found.matrix.shape)
    upper = None if found.upper is None else found.upper.xreplace({found.matrix: paths})
    solved = Math(vector(vectors), EQUALS, paths @ u)
    ranges = _double_inequality((found.lower, u, upper), semifield)
    formulas = Formulas(joined([solved, Math(paths, EQUALS, found.matrix), ranges], AND), *lines, tag=tag)
    blocks: list[Block] = [all_of_them, formulas]
    if upper is not None and upper.has(Zeros):
        blocks.append(Paragraph("where an entry ", Math(ZERO), " of the upper side stands for no bound."))
    return blocks


def _notation(formulas: Sequence[Any]) -> list[Block]:
    """A word on the signs that not every paper has."""
    found = {type(node) for node in nodes_in(*formulas)}
    total = Sign(
        "Tr(C) = tr C ⊕ … ⊕ tr Cⁿ",
        r"\mathrm{Tr}(C) = \mathrm{tr}\, C \oplus \dots \oplus \mathrm{tr}\, C^{n}",
    )
    words = Sign("C^k ⧢ D^l", r"C^{k} \mathbin{\sqcup\mkern-3mu\sqcup} D^{l}")
    C, D, k, ell, n = (Math(Sign(letter, letter)) for letter in "CDkln")
    factors: list[Inline] = [k, " factors ", C, " and ", ell, " factors ", D]
    meanings: dict[type, list[Inline]] = {
        TotalTrace: [Math(total), " for a matrix ", C, " of order ", n],
        Shuffle: [Math(words), " is the sum of all products of ", *factors],
        IndexedMeet: [Math(Sign("⋀", r"\bigwedge")), " is the least term, with the entries numbered from 0"],
    }
    used = [meaning for kind, meaning in meanings.items() if kind in found]
    if any(type(node) is IndexedSum and node.where for node in nodes_in(*formulas)):
        used.append(["An empty sum is " if used else "an empty sum is ", Math(ZERO)])
    pieces = [piece for meaning in used for piece in (" ", *meaning, ".")]
    return [Paragraph("Here", *pieces)] if used else []


@report.register
def _theorem(theorem: Theorem, style: Style) -> list[Block]:
    return [*_problem(theorem.problem, style), *_findings(theorem, style, Tag(), Tag())]


@as_theorem.register
def _theorem_and_proof(theorem: Theorem, style: Style) -> tuple[list[Block], list[Block]]:
    value, solutions = Tag(), Tag()
    findings = _findings(theorem, style, value, solutions)
    shown = [block.tag for block in findings if isinstance(block, Formulas)]
    # With the vectors stacked, a name may stand for another factor than it does in the proof.
    is_apart = solutions in shown and theorem.described.plan != theorem.work.plan
    is_apart = is_apart and any(t not in theorem.unknowns for t in theorem.bounds if t.is_Symbol)
    cited = value if value in shown else None, solutions if solutions in shown and not is_apart else None
    steps = proof(theorem.work, style, *cited, mu=theorem.mu)
    if is_apart:
        steps.append(Paragraph("With the vectors stacked into one, the same laws give ", solutions, "."))
    return [*_problem(theorem.problem, style), *findings], steps


@as_theorem.register
def _derived_theorem(derivation: GeneralDerivation, style: Style) -> tuple[list[Block], list[Block]]:
    return _theorem_and_proof(derivation.solution, style)


@report.register
def _derivation(derivation: GeneralDerivation, style: Style) -> list[Block]:
    stated, steps = _derived_theorem(derivation, style)
    return stated if style.detail == "result" else [*stated, Heading("Proof"), *steps]


@as_theorem.register
def _lemma(step: GeneralStep, style: Style) -> tuple[list[Block], list[Block]]:
    reduced, solutions = Tag(), Tag()
    lead = _supposing([*_declared_signs(step.before), *step.hypotheses])
    mu, it = Math(step.before.mu), "Then it" if lead else "It"
    claim: list[Inline] = [f"{it} has the same optimal value ", mu, " as the problem"]
    if step.work.is_inverted:
        claim = [f"{it}s maximum is the inverse of the minimum ", mu, " of the problem"]
    blocks = [*_problem(step.before, style), Paragraph(*lead, *claim), _statement(step.problem, reduced)]
    if step.bounds is not None:
        x = Math(step.variable)
        blocks += [
            Paragraph("At each solution of this one, the optimal values of ", x, " are given by"),
            Formulas(_range(step.bounds), tag=solutions),
        ]
    cited = None if step.bounds is None else solutions
    return blocks, proof(step.work, style, reduced, cited, mu=step.before.mu, is_step=True)


@report.register
def _step(step: GeneralStep, style: Style) -> list[Block]:
    stated, steps = _lemma(step, style)
    return [*stated, Heading("Proof"), *steps] if style.detail == "proof" else stated


@as_theorem.register
def _instance_as_theorem(solution: Instance, style: Style) -> tuple[list[Block], list[Block]] | None:
    """As for any problem of fixed size."""
    return as_theorem(solved(solution.problem), style)


@report.register
def _instance(solution: Instance, style: Style) -> list[Block]:
    """Only what costs no more than the theorem's formulas."""
    what = goal(solution.semifield, style, solution.theorem.problem.maximizes)
    lead, value = f"In {solution.semifield.name} the {what} is", solution.optimum
    if value is None:
        return [Paragraph(lead, " infinite.")]
    shown = Derived(value) if value.free_symbols else with_decimal(value.conventional())
    blocks: list[Block] = [Paragraph(lead), Formulas(Math(solution.mu, EQUALS, shown))]
    if solution.conditions:
        blocks += [
            Paragraph("provided that the parameters meet"),
            *claim_blocks(solution.conditions, "condition", style),
        ]
    elif not value.free_symbols and solution.attained and len(solution.unknowns) <= _MOST_ENTRIES_SHOWN:
        with suppress(InputError, UndecidableError):  # the point may depend on conditions that are open
            blocks += [Paragraph("One point that attains it is"), Formulas(point_formula(solution.point()))]
    return blocks


@report.register
def _check(check: Check, style: Style) -> list[Block]:
    if check.counterexample is not None:
        return [
            Paragraph(f"The formulas are wrong in a case of size {check.greatest_size}; see .counterexample.")
        ]
    cases = f"{counted(check.count, 'random case')} of the sizes 1 to {check.greatest_size}"
    found = f"The formulas agree exactly with the solver for fixed sizes in {cases}"
    return [Paragraph(f"{found}, {check.feasible} of them feasible. {_NO_PROOF}")]


@report.register
def _small_sizes(verdict: SmallSizes, style: Style) -> list[Block]:
    blocks: list[Block] = [
        Paragraph(f"In {verdict.semifield.name} the claim"),
        Formulas(*claims(verdict.claims)),
    ]
    if verdict.given:
        blocks += [Paragraph("given that"), Formulas(*claims(verdict.given))]
    sizes = [Math(vector(each), EQUALS, vector(each.values())) for each in verdict.sizes if each]
    values, last = verdict.cases[-1]
    has_exponents = any(isinstance(value, dict) for value in values.values())
    if verdict:
        where: list[Inline] = [" at ", *listed([each] for each in sizes)] if sizes else []
        tried = ", with random exponents" * has_exponents
        return [
            *blocks,
            Paragraph("holds for all values other than ", Math(ZERO), *where, f"{tried}. {_NO_PROOF}"),
        ]
    lead: list[Inline] = ["is false. It fails at ", sizes[-1]] if sizes else ["is false. It fails"]
    lead += [", with the exponents in .counterexample"] * has_exponents
    if not last.counterexample:
        return [*blocks, Paragraph(*lead, ".")]
    return [*blocks, Paragraph(*lead, ", for"), Formulas(point_formula(last.counterexample))]
