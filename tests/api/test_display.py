"""What a notebook shows of each result."""

import pytest

import lbmverify

OUTFLOW = lbmverify.load_scheme("d1q2-extrapolation", sigma=2, omega=2)


def test_the_public_names_are_offered_for_completion():
    assert set(lbmverify.__all__) <= set(dir(lbmverify))


def test_an_analysis_shows_its_answers_and_why_a_section_has_none():
    analysis = lbmverify.analyze(OUTFLOW, only=["gks", "wall"])
    assert len(analysis) == len(list(analysis))
    assert repr(analysis).endswith("with the sections wall, gks>")
    assert "<td>right boundary</td><td>GKS-stable</td>" in analysis._repr_html_()
    assert "<td>wall</td><td>not applicable: " in analysis._repr_html_()


def test_a_mode_has_its_orders_and_is_found_in_a_set():
    (mode,) = lbmverify.gks(OUTFLOW).modes
    assert (mode.orders, mode.raw_order) == ({"u": 1}, 2)
    assert mode in set(lbmverify.gks(OUTFLOW).modes)
    assert "<td>oscillating</td><td>-1</td><td>1</td><td>1</td><td>2</td>" in mode._repr_html_()


def test_a_reflection_shows_its_zero_and_its_pole():
    reflection = lbmverify.reflection(OUTFLOW)
    assert "R(1) = 0, R(-1) = ∞" in repr(reflection)
    assert "<td>R</td><td>0</td><td>∞</td>" in reflection._repr_html_()


def test_a_reflection_whose_waves_share_a_root_lists_them():
    reflection = lbmverify.reflection(lbmverify.load_scheme("d3q19-isothermal"))
    assert "4 waves, and no matrix" in repr(reflection)
    assert "<td>qz</td><td>has speed 0.05</td>" in reflection._repr_html_()


def test_a_map_of_the_order_shows_and_draws_its_values():
    orders = lbmverify.stability_map(OUTFLOW, sigma="1..2", of="order")
    assert "order from 1.5 to 2 at 2 of 2 points" in repr(orders)
    assert "order from 1.5 to 2" in orders._repr_html_()
    assert list(orders.plot().lines[0].get_ydata()) == pytest.approx([1.5, 2])
