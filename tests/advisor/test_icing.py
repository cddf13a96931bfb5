from pytest import approx

from onboard.advisor.icing import Icing
from onboard.units import KNOT_M_S


def test_overlands_predictor():
    icing = Icing.of(20 / KNOT_M_S, -10, 2)
    assert icing.predictor == approx(20 * 8.3 / 2.11) and icing.words == "heavy icing"
    assert Icing(22.4).cm_h == approx(0.7, abs=0.1)  # the published edge of light icing


def test_no_ice_above_freezing_and_most_in_an_unknown_sea():
    assert Icing.of(50, -1.5, 0).cm_h == 0
    assert Icing.of(30, -8, None) == Icing.of(30, -8, -3) and Icing.of(30, -8, None).cm_h > Icing.of(30, -8, 1).cm_h
