import pickle
from pathlib import Path

import pytest
import sympy

from tropsym import InputError, MaxPlus

STORED = Path(__file__).parents[1] / "data" / "stored"


def test_stored_claims_verdicts_sets_and_cases_open():
    stored = pickle.loads((STORED / "reasoning.pickle").read_bytes())
    x, y, a = MaxPlus.symbols("x y a")
    assert stored["declared"].conventional().has(sympy.Symbol("u", nonnegative=True))
    assert stored["claim"].equals(~(x >= 0) | ((x >= 1) & sympy.Eq(y, 2)))
    assert stored["maximum"].value == stored["derivation"].solution.value == 2
    assert stored["proof"].verify() and len(stored["derivation"].cases) == 2
    assert stored["value"].subs("a", 1) == stored["jump"].subs({a: 1}).value == 2
    assert [case.result.verify() for case in stored["cases"]] == [True] * 3
    assert {case.result.value for case in stored["by_cases"]} == {0}
    assert stored["true"] and not stored["false"] and stored["false"].verify()
    assert stored["set"].conditions == (a <= 0,)
    assert stored["projection"].as_set() == sympy.Interval(-sympy.oo, 2)


def test_stored_frontiers_remember_their_cases():
    stored = pickle.loads((STORED / "frontier-cases.pickle").read_bytes())
    p = sympy.Symbol("p", real=True)
    positive = stored["frontiers"][-1].result
    assert positive.subs({p: 2}).vertices == ((1, 2),)
    with pytest.raises(InputError, match="outside the case"):
        positive.subs({p: -1})
    assert (stored["point"]["x"], stored["constant"]) == (2, MaxPlus(p + 1))
    (exercise,) = stored["sheet"].exercises.values()
    assert exercise.check("{(2, 3), (0, 1)}").is_right and exercise.check("{(0, 1)}").is_right is False
