import ipywidgets
import pytest
import sympy

from tropsym import InputError, MaxPlus, MaxTimes, Problem, derive, explore, limits, maximize, minimize

x, y, z, a, b, g, h = MaxPlus.symbols("x y z a b g h")


def parts(widget):
    if widget.layout.display != "none":
        yield widget
        for child in getattr(widget, "children", ()):
            yield from parts(child)


def control(widget, description):
    (found,) = (part for part in parts(widget) if getattr(part, "description", None) == description)
    return found


def of_kind(widget, kind):
    return [part for part in parts(widget) if isinstance(part, kind)]


def text(widget):
    outputs = (output for pane in of_kind(widget, ipywidgets.Output) for output in pane.outputs)
    return " ".join(" ".join(output["data"]["text/plain"] for output in outputs).split())


def picture(widget):
    return [bytes(image.value) for image in of_kind(widget, ipywidgets.Image)]


def test_steps_go_forward_and_back_in_the_chosen_order():
    widget = explore(Problem(x + 4 / y + y / x))
    back, forward, unknown = (control(widget, name) for name in ("Back", "Next", "Eliminate"))
    assert back.disabled and unknown.value == y
    forward.click()
    first = text(widget)
    assert "Step 1 of 2: eliminate y" in first and "x ⊕ 2 x^(-1/2)" in first
    forward.click()
    forward.click()
    assert forward.disabled and "Step 2 of 2: eliminate x" in text(widget) and "Result" in text(widget)
    back.click()
    assert text(widget) == first
    back.click()
    back.click()
    unknown.value = x
    forward.click()
    assert "Step 1 of 2: eliminate x" in text(widget) and unknown.value == y and "Proof" not in text(widget)
    control(widget, "Proof").value = True
    assert "Proof" in text(widget)


def test_the_notation_switch_reaches_the_problem_the_step_and_the_plot():
    widget = explore(derive(2 * x + 4 / x))
    control(widget, "Next").click()
    before = picture(widget)
    (switch,) = of_kind(widget, ipywidgets.ToggleButtons)
    assert "⊕" in text(widget)
    switch.value = "conventional"
    assert "max(x + 2, 4 - x)" in text(widget) and "⊕" not in text(widget) and "⁻¹" not in text(widget)
    assert picture(widget) != before


def test_mu_its_deciding_term_and_the_plot_follow_a_slider():
    widget = explore(minimize(a / x + x, {x: (0, 1)}))
    before = picture(widget)
    assert "μ = a^(1/2) = 1/2" in text(widget)
    for value, expected in (2, "2 terms that tie"), (5, "μ = (-1) a = 4"), (0.1 + 0.2, "= 3/20 ="):
        control(widget, "a").value = value
        assert expected in text(widget)
    assert picture(widget)[0].startswith(b"\x89PNG") and picture(widget) != before


def test_sliders_start_where_the_conditions_hold_and_name_the_one_they_break(T):
    s, low, high = T.symbols("s g h")
    widget = explore(Problem(s + s**-1, {s: (low, high)}))
    first, last = control(widget, "g"), control(widget, "h")
    start = first.value
    assert (last.value - start) * T.direction > 0 and picture(widget)
    first.value = first.max if T.direction > 0 else first.min
    assert f"break the condition g {'≤' if T.direction > 0 else '⪯'} h" in text(widget)
    assert "μ =" not in text(widget) and not picture(widget)
    control(widget, "Plot").value = low
    assert picture(widget)
    first.value = start
    assert "μ =" in text(widget)


def test_picking_the_first_unknown_narrows_the_bounds_of_the_second():
    widget = explore(Problem(x + y + (x * y) ** -1 + 2))
    first, second = control(widget, "Pick x"), control(widget, "Pick y")
    first.value = 1
    assert "-4 ≤ y ≤ 2 -3 ≤ y ≤ 2" in text(widget)
    assert (second.options[0][1], second.options[-1][1]) == (-3, 2)
    second.value = -3
    first.value = -4
    assert "-4 ≤ y ≤ 2 y = 2 2" in text(widget) and second.disabled
    first.value = 2
    assert second.value == -3


def test_every_pick_is_exact_and_optimal(T):
    s, t, u = T.symbols("s t u")
    level = T(2) ** sympy.Rational(T.direction, 3)
    solution = minimize(s + t + (s * t) ** -1 + level + u * s)
    widget = explore(solution)
    sliders = [control(widget, f"Pick {name}") for name in "stu"]
    for slider, index in (sliders[0], -1), (sliders[1], 0):
        slider.value = slider.options[index][1]
        assert solution.contains([each.value for each in sliders]) and picture(widget)
    for _, stop in sliders[0].options:
        assert not stop.has(sympy.Float) and stop in solution.interval(s)


def test_there_is_nothing_to_pick_from_one_point_or_from_none():
    for f, words in (x + x**-1, "attained only at x = 0"), (x + y + z, "not attained"):
        widget = explore(f)
        assert words in text(widget) and picture(widget) and not of_kind(widget, ipywidgets.SelectionSlider)


def test_a_slider_keeps_to_the_values_that_its_parameter_may_take():
    s, c = MaxTimes.symbols("s c")
    p = sympy.Symbol("p", positive=True)
    widget = explore(Problem(c * s**-p + s, [s]), at={c: 8, p: 2})
    assert control(widget, "c").min > 0 and control(widget, "p").min > 0 and "= 2 It is" in text(widget)


def test_an_exponent_of_unknown_sign_still_has_a_slider():
    widget = explore(Problem(3 * x ** sympy.Symbol("p", real=True) + x, [x]), at={"p": -2})
    assert "μ = 1" in text(widget)
    control(widget, "Next").click()
    assert "sign of p" in text(widget) and control(widget, "Back").disabled


def test_first_values_and_ranges_are_exact():
    widget = explore(
        Problem(a / x + x, [x]), at={a: sympy.sqrt(2)}, ranges={"a": (0, 2, sympy.Rational(1, 3))}
    )
    assert "√2/2" in text(widget)
    control(widget, "a").value = 0.33333333333333 * 2
    assert "At a = 2/3 " in text(widget)


def test_a_step_beyond_a_limit_is_refused_in_the_widget():
    widget = explore(derive(MaxPlus.sum(x**k for k in range(-4, 5)), prune="none"))
    with limits(terms=10):
        control(widget, "Next").click()
    assert "17 monomials" in text(widget) and control(widget, "Back").disabled


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"at": {x: 1}}, "at names x, but it can only name: a"),
        ({"ranges": {a: (2, 1)}}, "low < high"),
        ({"ranges": {a: (0, 1, 0)}}, "The range of a"),
        ({"ranges": (0, 1)}, "ranges maps parameters"),
        ({"ranges": {a: (0, 1)}, "at": {a: 2}}, "outside its range"),
        ({"notation": "usual"}, "tropical, conventional"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(InputError, match=message):
        explore(Problem(a / x + x, [x]), **options)


def test_what_is_no_problem_is_refused():
    with pytest.raises(InputError, match=r"not a str.*explore\(Problem"):
        explore("x + y")


def test_a_maximum_is_explored_over_all_its_pieces():
    widget = explore(maximize(a * x + x**-1 + y, {x: (-3, 3), y: (0, 1)}), at={a: 0})
    assert "the maximum is" in text(widget) and "x = -3 or x = 3" in text(widget) and picture(widget)
    assert [value for _, value in control(widget, "Pick x").options] == [-3, 3]
    assert "need a convex problem" in text(widget) and control(widget, "Next").disabled
    before = picture(widget)
    control(widget, "Plot").value = a
    assert picture(widget) not in ([], before)


def test_an_open_end_is_no_stop_of_a_pick():
    widget = explore(Problem(x + 2, [x], subject_to=[~(x <= 1)]))
    stops = [value for _, value in control(widget, "Pick x").options]
    assert 1 < min(stops) < max(stops) == 2 and "1 < x ≤ 2" in text(widget)


@pytest.mark.parametrize(
    "problem",
    [
        Problem(x, [x], subject_to=[((a <= 0) & (x >= 1)) | (3 * a <= x)]),
        Problem(x + y + z, maximize=True),
        Problem((x + y) / (z + a), dict.fromkeys([x, y, z], (0, 2)), subject_to=[(a >= 5) | (a <= -5)]),
        Problem(MaxTimes.parse("(s ⊕ 2) / (s ⊕ 3)") * MaxTimes(sympy.Symbol("k")), {"s": (1, 4)}),
    ],
    ids=["jump", "unbounded", "slice", "times"],
)
def test_problems_that_are_not_convex_get_a_picture(problem):
    assert picture(explore(problem))


@pytest.mark.parametrize(
    ("declared", "stops"),
    [("negative", (-6, -1, -0.1, 0.1)), ("positive", (0.1, 1, 6, 0.1)), ("integer", (-4, 1, 6, 1))],
)
def test_a_slider_keeps_to_what_a_tropical_parameter_declares(declared, stops):
    p = MaxPlus.symbols("p", **{declared: True})
    widget = explore(Problem(p * x + 1 / x, [x]))
    slider = control(widget, "p")
    assert (slider.min, slider.value, slider.max, slider.step) == stops
    assert "is declared" not in text(widget)
