import ipywidgets
import pytest

from tests.explorer.test_explorer import control, of_kind, picture, text
from tropsym import InputError, MaxPlus, Problem, curve, explore

x, y, a = MaxPlus.symbols("x y a")
CONIC = x**2 + y**2 + 0 + 1 * (x * y + x + y)


def test_each_coefficient_of_a_curve_has_a_slider_that_the_picture_follows(T):
    widget = explore(curve(T.parse("x^2 ⊕ y^2 ⊕ 𝟙 ⊕ x y ⊕ x ⊕ y")))
    names = {slider.description for slider in of_kind(widget, ipywidgets.FloatSlider)}
    assert names == {"x²", "x y", "y²", "x", "y", "constant"}
    before = picture(widget)
    assert "1 vertex and genus 0, and is not smooth" in text(widget)
    for name in "x y", "x", "y":
        control(widget, name).value = float((T(2) ** T.direction).value)
    assert "4 vertices and genus 0, and is smooth" in text(widget) and picture(widget) != before


def test_monomials_name_their_coefficients_and_parameters_have_sliders_too():
    widget = explore(curve(CONIC), at={x * y: -1, "constant": 2}, ranges={x: (3, 5)})
    assert [control(widget, name).value for name in ("x y", "constant", "x", "y")] == [-1, 2, 4, 1]
    widget = explore(a * x + a * y + 0, curve=(x, y), at={a: 3})
    assert "3 x ⊕ 3 y ⊕ 0" in text(widget) and len(of_kind(widget, ipywidgets.FloatSlider)) == 2
    assert "is empty" in text(explore(curve(x * y))) and "1 line" in text(explore(curve(x + y)))


@pytest.mark.parametrize(
    "options", [{"at": {a: 1}}, {"at": 3}, {"ranges": {x: 3}}, {"ranges": [1]}, {"curve": (x,)}], ids=str
)
def test_options_that_do_not_fit_a_curve_are_refused(options):
    with pytest.raises(InputError):
        explore(curve(CONIC), **options)


def test_a_widget_leaves_its_picture_for_an_export():
    for widget in explore(curve(CONIC)), explore(Problem(x + 1 / x)):
        bundle = widget._repr_mimebundle_()
        assert set(bundle) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}
        assert "VBox" not in bundle["text/plain"]
