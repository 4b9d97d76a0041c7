"""A rewriting engine: named rules, ways to combine them, and traces that can be read and checked.

>>> from tropsym import MaxPlus
>>> trace = normal_form.run(MaxPlus.parse("x (y ⊕ y)", evaluate=False))
>>> [step.rule.name for step in trace], trace.result
(['idempotence'], x*y)
"""

from tropsym.algebra.claims import Conjunction
from tropsym.rewriting.changes import Change, citing
from tropsym.rewriting.inequalities import (
    drop_true,
    isolate,
    join_bounds,
    solve_for,
    split_sum,
    state_consistency,
)
from tropsym.rewriting.laws import (
    LAWS,
    absorption,
    arithmetic,
    associativity,
    commutativity,
    distributivity,
    idempotence,
    like_factors,
    like_terms,
    neutral_elements,
    normal_form,
    power_of_power,
    power_of_product,
    power_of_sum,
)
from tropsym.rewriting.rules import Rule, Strategy, rule
from tropsym.rewriting.strategies import bottom_up, first_of, fixed_point, sequence
from tropsym.rewriting.trace import Rewrite, Trace

__all__ = [
    "LAWS",
    "Change",
    "Conjunction",
    "Rewrite",
    "Rule",
    "Strategy",
    "Trace",
    "absorption",
    "arithmetic",
    "associativity",
    "bottom_up",
    "citing",
    "commutativity",
    "distributivity",
    "drop_true",
    "first_of",
    "fixed_point",
    "idempotence",
    "isolate",
    "join_bounds",
    "like_factors",
    "like_terms",
    "neutral_elements",
    "normal_form",
    "power_of_power",
    "power_of_product",
    "power_of_sum",
    "rule",
    "sequence",
    "solve_for",
    "split_sum",
    "state_consistency",
]
