import pickle
from pathlib import Path

import sympy

from tropsym import MaxPlus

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
