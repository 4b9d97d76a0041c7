import pickle
from itertools import permutations, product
from pathlib import Path
from random import Random

import pytest
import sympy
from scipy.optimize import linprog

from tropsym import (
    InputError,
    MaxPlus,
    MinPlus,
    Problem,
    Worksheet,
    export_latex,
    latex,
    limits,
    minimize,
    solve,
)

x, y, z, a, b, c, g, h, lam = MaxPlus.symbols("x y z a b c g h lambda")
BOXED = Problem(a / x + b * x + c, {x: (g, h)})
MU = "a^(1/2) b^(1/2) ⊕ c ⊕ a/h ⊕ b g"


def is_right(start, line, **options):
    return Worksheet(start, **options).then(line).is_right


@pytest.mark.parametrize(
    ("start", "line", "law"),
    [
        ("x ⊕ y", "y ⊕ x", "commutativity"),
        ("(x ⊕ y) ⊕ z", "x ⊕ (y ⊕ z)", "associativity"),
        ("x ⊕ y ⊕ x", "y ⊕ x", "idempotence"),
        ("x (x ⊕ y)", "x^2 ⊕ x y", "distributivity"),
        ("a x ⊕ a y", "a (x ⊕ y)", "distributivity"),
        ("(x ⊕ y)^2 ⊕ (a ⊕ b)^3", "= (x ⊕ y)^2 ⊕ a^3 ⊕ b^3", "power of a sum"),
        ("x x y", "x x y = x^2 y", "like factors"),
        ("x^3 ⊕ x^2 y ⊕ x y^2 ⊕ y^3", "x^3 ⊕ x y^2 ⊕ y^3", "absorption"),
        ("(x ⊕ y) (x ⊕ y) a", "a x^2 ⊕ a y^2", None),
        ("a x ⊕ b <= c", "b <= c, a x <= c", "split a sum"),
        ("a <= x, b <= x", "⟺ a ⊕ b <= x", "join bounds"),
    ],
)
def test_a_right_line_is_kept_and_its_law_is_named(T, start, line, law):
    sheet = Worksheet(T.parse(start, evaluate=False))
    feedback = sheet.then(line)
    assert (feedback.is_right, feedback.law, len(sheet.lines)) == (True, law, 2)


def test_a_wrong_expression_gets_small_numbers_and_both_values(T):
    start, line = T.parse("(x ⊕ y)^-1"), T.parse("x^-1 ⊕ y^-1")
    sheet = Worksheet(start)
    feedback = sheet.then(line)
    point = feedback.counterexample
    assert feedback.is_right is False and sheet.lines == (start,)
    assert all(abs(value.p) <= 2 and value.q <= 2 for value in point.values())
    values = [1 / v if T.is_multiplicative else -v for v in point.values()]
    yours, right = (max(values), min(values))[:: T.direction]
    assert f"yours is {yours}, and it should be {right}." in feedback.message


def test_a_system_may_neither_lose_nor_gain_a_solution(T):
    start = T.parse("a <= x, x <= b")
    lost, gained = (Worksheet(start).then(line) for line in ("a <= x, x = b", "a <= b"))
    assert "loses" in lost.message and start.subs(lost.counterexample)
    assert "no solution" in gained.message and not start.subs(gained.counterexample)
    assert is_right(start, ["x^2 <= b^2", "a/x <= 𝟙, a <= b"]) and is_right(start, solve(start))


def test_given_and_declared_signs_count():
    assert is_right(a + b, "b", given="a <= b") and not is_right(a + b, "b")
    assert Worksheet(a + b, given=a <= b).then(b).law is None
    p, u = sympy.Symbol("p", positive=True), MaxPlus.symbols("u", nonnegative=True)
    assert is_right((x + y) ** p, "x^p ⊕ y^p") and is_right(u + 0, "u")
    assert is_right(BOXED, Problem(MaxPlus.parse(MU), []), given=g <= h)


@pytest.mark.parametrize(
    "line",
    [
        MU,
        f"μ = {MU}",
        f"{MU} <= λ",
        f"{MU} <= t, g <= h",
        f"min {MU} ⊕ (-1) c s.t. g <= h",
        "a b <= λ^2, c <= λ, a <= h λ, b g <= λ, g <= h",
        "a/λ ⊕ g <= x <= λ/b, x <= h, c <= λ",
        "g <= x, c <= λ, a/λ <= x, x <= λ/b, x <= h",
        "a/x ⊕ b x ⊕ c <= λ",
        "minimise λ subject to a/x ⊕ b x ⊕ c = λ, g <= x <= h",
        Problem(lam, [lam], subject_to=[MaxPlus.parse(MU) <= lam, g <= h]),
        BOXED.eliminate(x),
    ],
    ids=lambda line: line if isinstance(line, str) else "step",
)
def test_a_smaller_problem_is_right_in_any_form(line):
    assert is_right(BOXED, line)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("a^(1/2) b^(1/2) ⊕ c ⊕ a/h", "the best choice of x gives"),
        (f"{MU} ⊕ a", "the best choice of x gives"),
        (Problem(MaxPlus.parse(MU), []), "a condition is missing"),
        (f"min {MU} s.t. g <= h, a <= b", "yours has no value: a ≤ b fails"),
        ("a b <= λ^2, c <= λ, a <= h λ, b g <= λ", "no choice of x"),
        ("a/λ ⊕ g <= x <= λ/b, c <= λ", "x ≤ h fails"),
        (Problem(MaxPlus.parse(MU)), "Name the unknowns"),
        (Problem(BOXED.objective, []), "not among its unknowns"),
        ("min λ s.t. a/x ⊕ c <= λ, g <= x <= h", "and it should be"),
        ("g <= x", "nothing of the objective"),
        ("s <= t", "only one new letter"),
    ],
    ids=lambda each: each if isinstance(each, str) else "problem",
)
def test_a_line_that_drops_or_adds_something_is_wrong(line, words):
    feedback = Worksheet(BOXED).then(line)
    assert feedback.is_right is False and words in repr(feedback)


def test_every_order_and_every_pruning_of_the_lemma_is_right(T):
    u, v, w, k = T.symbols("u v w k")
    start = Problem(
        2 * u / v + k * v / w + w + 3 / u, {u: (T.one, None), v: None, w: None}, subject_to=v <= k
    )
    for order, prune in zip(permutations([u, v, w]), ["none", "like", "full"] * 2, strict=True):
        sheet, problem = Worksheet(start), start
        for unknown in order:
            problem = problem.eliminate(unknown, prune=prune).problem
            assert sheet.then(problem).law == "the elimination lemma"
        assert sheet.then(start.eliminate(order[-1])).is_right  # back to the start, and another way


def test_a_line_without_a_term_is_right_exactly_if_scipy_finds_the_same_values():
    random, verdicts = Random(5), set()
    for _ in range(12):
        rows = [(random.randint(-2, 2), slope, random.randint(-3, 3)) for slope in (-2, -1, 1, 1)]
        start = Problem(MaxPlus.sum(k * x**i * y**j for i, j, k in rows), {x: (-2, 2), y: (-2, 2)})
        terms = start.eliminate(y, prune="like").objective.terms(x)

        def best(at, rows=rows):
            sides = [[j, -1] for _, j, _ in rows], [-k - i * at for i, _, k in rows]
            return linprog([0, 1], *sides, bounds=[(-2, 2), (None, None)]).fun

        for dropped in list(terms)[:4]:
            rest = {e: k for (e,), k in terms.items() if (e,) != dropped}
            feedback = Worksheet(start).then(MaxPlus.sum(k * x**e for e, k in rest.items()) + (-99) * x)
            places = [-2, -1, -0.5, 0, 0.5, 1, 2] if feedback.is_right else [feedback.counterexample[x]]
            gaps = [best(float(at)) - max(k.value + e * at for e, k in rest.items()) for at in places]
            assert (max(map(abs, gaps)) < 1e-7) == feedback.is_right
            verdicts.add(feedback.is_right)
    assert verdicts == {True, False}


def test_an_objective_alone_keeps_an_unknown_that_lives_on_in_the_constraints():
    sheet = Worksheet(Problem(x + z + 1 / z, [x, y, z], subject_to=[y >= 1, y <= x]))
    assert sheet.then("x ⊕ 1/2").is_right and sheet.lines[-1].unknowns == (x, y)
    assert minimize(sheet.lines[-1]).value == 1


def test_maxima_quotients_infima_and_symbolic_exponents():
    far = Problem(x + y, {x: (0, 1), y: (0, 2)}, maximize=True)
    assert all(is_right(far, line) for line in ("λ <= x ⊕ 2", "x ⊕ 2", 2, "min (x ⊕ 2)^-1"))
    assert "yours is 1, and the best choice of y gives 2" in Worksheet(far).then("x ⊕ 1").message
    assert is_right(Problem(x / (x + y), {x: (0, 1), y: (0, 3)}), "(-3) x")
    assert is_right(Problem(x, subject_to=~(x <= 0)), 0) and is_right(Problem(x), MaxPlus.zero)
    p, q = sympy.symbols("p q", positive=True)
    start = Problem(a * x**-p + b * x**q, [x])
    assert is_right(start, "a^(q/(p+q)) b^(p/(p+q))") and is_right(start, "a^(p/(p+q)) b^(q/(p+q))") is False


def test_bad_input_is_feedback_and_loses_nothing():
    strange = ["", "x -", "__import__('os')", "min", "x s.t.", object(), 1j, float("nan"), [x], b"x", print]
    strange += [
        MinPlus.symbols("x"),
        Problem(MinPlus.symbols("x")),
        MaxPlus.matrix([[1, 2]]),
        {"x": 1},
        False,
    ]
    for start, line in product([x + y, x <= y, BOXED], strange):
        sheet = Worksheet(start)
        assert sheet.then(line).is_right is False, line
        assert sheet.lines == (start,)
    assert sheet.then(...).is_right is None
    assert "For the product, write x y" in Worksheet(x * y).then("xy").listing


def test_a_line_that_cannot_be_decided_is_neither_right_nor_kept():
    sheet = Worksheet(Problem(x / (x + y) + y / (a + x), {x: (0, 1), y: (0, 3)}))
    with limits(cases=1):
        assert sheet.then("x").is_right is None
    assert len(sheet.lines) == 1


@pytest.mark.parametrize(
    ("start", "given", "words"),
    [("x + y", (), "semifield"), (x, [a <= 0, a >= 1], "No values"), (BOXED, x <= 1, "into the Problem")],
    ids=["text", "clash", "unknown"],
)
def test_a_start_that_cannot_be_used_is_an_error(start, given, words):
    with pytest.raises(InputError, match=words):
        Worksheet(start, given=given)


def test_hints_follow_the_last_line_and_undo_takes_it_back():
    sheet = Worksheet(BOXED)
    assert "Eliminate x" in sheet.hint().message and "1/2" not in sheet.hint().message
    for line, words in [
        ("a/x ⊕ b x ⊕ c <= λ", "Look at"),
        ("a/x <= λ, b x <= λ, c <= λ, g <= x <= h", "Solve a x⁻¹ ≤ λ for x"),
        ("a/λ ⊕ g <= x <= λ/b, x <= h, c <= λ", "each lower bound"),
        (f"{MU} ⊕ (-1) c", "No unknown is left"),
    ]:
        assert sheet.then(line).is_right and words in sheet.hint().message
    for _ in range(6):
        sheet.undo()
    assert sheet.lines == (BOXED,)
    assert "power of a sum" in Worksheet((x + y) ** 2).hint().message
    assert "do without a ≤ 1" in Worksheet([a <= 0, a <= 1]).hint().message
    assert "never decides" in Worksheet(a + b, given=a <= b).hint().message


def test_names_reach_markdown_only_as_code():
    message = Worksheet(x).then("`<b>$x` ⊕ x")._repr_markdown_()
    assert "<b>" in message and not any(sign in part for part in message.split("`")[::2] for sign in "<$")


def worked():
    chain, problem = Worksheet(a * (x + y) ** 2, given=a >= 0), Worksheet(BOXED)
    assert chain.then("a (x^2 ⊕ y^2)").is_right and chain.then("a x^2 ⊕ a y^2").is_right
    for line in "a/x ⊕ b x ⊕ c <= λ", "a/x <= λ, b x <= λ, c <= λ, g <= x <= h", f"μ = {MU}":
        assert problem.then(line).is_right
    return chain, problem


def test_a_worksheet_exports_as_a_derivation(tmp_path, require_tool):
    chain, problem = worked()
    assert "distributivity" in latex(chain) and r"\max" in latex(chain, "conventional")
    assert "elimination lemma" in latex(problem)
    require_tool("pdflatex")
    for sheet in chain, problem:
        assert export_latex(sheet, tmp_path / "work.pdf").read_bytes().startswith(b"%PDF")


def test_pickles_and_the_stored_sample_can_be_worked_on():
    stored = (Path(__file__).parents[1] / "data" / "stored" / "teaching.pickle").read_bytes()
    for chain, problem in pickle.loads(stored)["worksheets"], pickle.loads(pickle.dumps(worked())):
        assert (chain.lines, problem.lines) == tuple(sheet.lines for sheet in worked())
        assert "distributivity" in repr(chain)
        assert chain.then("a x^2 ⊕ a y^2 ⊕ x^2").is_right and problem.then("c").is_right is False


def test_the_proof_of_the_lemma_can_be_copied_line_by_line(T):
    u, k, m, low, high = T.symbols("u k m g h")
    start = Problem(k / u + m * u**2, {u: (low, high)})
    sheet, proof = Worksheet(start), start.eliminate(u).proof
    assert sheet.then(proof.start).is_right
    assert [sheet.then(rewrite.after).law for rewrite in proof] == [rewrite.rule.name for rewrite in proof]


def test_a_hint_writes_inequalities_and_leaves_the_objectives_unknown_to_the_last():
    sheet = Worksheet(Problem(y, [x, y], subject_to=[x >= 0, 2 * x <= y]))
    assert "Eliminate x" in sheet.hint().message and "μ" not in sheet.hint().message
    assert sheet.then("minimise y subject to 2 <= y").is_right
    assert "from below by 2 ≤ y, and from above by y ≤ μ." in sheet.hint().message
    assert "x⁻¹ ≤ μ⁻¹" in Worksheet(Problem(x, subject_to=x <= 1, maximize=True)).hint().message


def test_a_wrong_line_is_told_how_its_fraction_was_read():
    sheet = Worksheet(3 * x <= 2)
    for fraction in "2/3", "2 / 3":
        assert sheet.read(f"x <= {fraction}") == (x <= sympy.Rational(2, 3))
        assert f"{fraction} was read as the ordinary fraction" in sheet.then(f"x <= {fraction}").listing
    assert "fraction" not in repr(sheet.then("x^(2/3) <= 1"))


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("q1^- p1", "q1^-1"),
        ("q1⁻ p1", "q1^-1"),
        ("q1^{-} p1", "q1^-1"),
        (r"$q_1^{-} p_1$", "q_1^{-1}"),
        (r"$q_1^- p_1$", "q_1^{-1}"),
    ],
)
def test_a_raised_minus_alone_is_refused_with_the_spelling_of_the_inverse(line, advice):
    sheet = Worksheet(MaxPlus.parse(line.replace(line.strip("$").split()[0], advice)))
    assert f"For the inverse write {advice}." in sheet.then(line).listing


def test_cases_beside_a_comma_are_shown_with_brackets():
    sheet = Worksheet(sympy.Eq(x**2 + 2, 3 * x + 2))
    assert "(x <= a or x <= b), (" in sheet.then("x <= 3 or x <= 1, 3 <= x or x <= -1").listing
    assert sheet.then("(x <= 3 or x <= 1), (3 <= x or x <= -1)").is_right
