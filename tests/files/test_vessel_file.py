import contextlib
import gzip
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from onboard.criteria.check import check
from onboard.errors import InputError
from onboard.files.mistakes import _keys
from onboard.files.places import EXAMPLES, example_names
from onboard.files.vessel_file import load_vessel
from onboard.vessel.loading import at_loading
from onboard.vessel.model import Vessel
from tests.ships import BARGE, sized, vessel_file

PLAIN = """name = "{}"
kind = "cargo"

[hull]
length_m = 38.0
beam_m = 6.3
depth_m = 2.9
draught_m = 1.71
displacement_t = 215.6
"""


def loaded(tmp_path, data):
    (tmp_path / "ship.toml").write_bytes(data if isinstance(data, bytes) else data.encode())
    return load_vessel(str(tmp_path / "ship.toml"))


def mistakes(tmp_path, data):
    with pytest.raises(InputError, match=r"ship\.toml") as caught:
        loaded(tmp_path, data)
    return str(caught.value)


@pytest.mark.parametrize("name", example_names(EXAMPLES))
def test_each_example_loads_cleanly_and_fails_nothing_in_any_condition(name):
    vessel = load_vessel(name)
    assert vessel.warnings == ()
    for condition in vessel.conditions:
        assert not check(at_loading(vessel, condition.name), condition.expected_gm_m).failed


def test_an_unknown_name_lists_the_examples():
    with pytest.raises(InputError, match="coastal-ferry, fishing-boat, s175"):
        load_vessel("coastal-fery")


def test_every_mistake_is_reported_at_once_with_its_cure(tmp_path):
    text = PLAIN.replace("cargo", "fising").replace("beam_m", "beem_m").replace("1.71", "3.5")
    message = mistakes(tmp_path, text + 'minimum_gm_m = 0.4\n[rules]\napply = ["imo-wether"]\nflooding_angle_deg = -5')
    for expected in (
        "kind: 'fising' is not a choice. Did you mean \"fishing\"?",
        "hull.beem_m: unknown key. Did you mean beam_m?",
        "hull.beam_m: missing",
        "hull.draught_m: 3.5 m puts the deck under water",
        "hull.minimum_gm_m: unknown key. Move it under [rules]",
        'Did you mean "imo-weather"?',
        "rules.flooding_angle_deg: -5 is too small",
    ):
        assert expected in message


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("215.6", "215600", "displacement_t: 215600 t cannot be"),
        ("215.6", "1,250", "line 9: '1,250' is ambiguous"),
        ("displacement_t = 215.6", "", "displacement_t: missing"),
        ("215.6", "215.6\nblock_coefficient = 0.8", "disagrees"),
        ("6.3", "63", "more than length_m"),
        ("6.3", "6.3 m", "line 6"),
        ("6.3", "true", "hull.beam_m"),
        ("6.3", "nan", "hull.beam_m"),
        ("6.3", "6.3\nbeam_m = 6.4", "given twice"),
        ("draught_m", "draft", "Did you mean draught_m?"),
        ("215.6", '215.6\noffsets = "none.csv"', "hull.offsets: "),
        ("215.6", '215.6\n[[condition]]\nname = "Deep"\ndraught_m = 3', "condition[1]: "),
        ("215.6", "215.6\nx = " + "[" * 5000, "cannot read"),
    ],
    ids=range(13),
)
def test_impossible_files_are_refused(old, new, message, tmp_path):
    assert message in mistakes(tmp_path, PLAIN.replace(old, new))


@pytest.mark.parametrize(
    "hull", [BARGE, sized(4.706, 0.853, 0.44, 0.306, block_coefficient=0.81), sized(38, 3, 2, 1, block_coefficient=0.5)]
)
def test_unusual_hulls_load_and_can_be_checked(hull, tmp_path):
    vessel = load_vessel(vessel_file(tmp_path, hull))
    assert bool(vessel.warnings) == (hull["length_m"] > 5)
    assert check(vessel, 0.2).required_gm_m == 0.15


@pytest.mark.parametrize(
    ("name", "encoding"), [("한려호", "cp949"), ("Sjöbjörn", "cp1252"), ("한려 Ö", "utf-16"), ("한려 Ö", "utf-8-sig")]
)
def test_it_reads_the_same_however_it_was_saved(name, encoding, tmp_path):
    text = PLAIN.format(name)
    expected = loaded(tmp_path, text)
    for saved in (text, text.replace("\n", "\r\n").replace(".", ","), text.replace("\n", "\r").replace("6.3", '"6,3"')):
        assert loaded(tmp_path, saved.encode(encoding)) == expected
    assert loaded(tmp_path, gzip.compress(text.encode(encoding))) == expected


def test_a_windows_path_is_not_read_as_escapes(tmp_path):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "new.csv").write_text("draught_m,displacement_t,km_m\n1.5,180,3.3\n2,260,3.2")
    assert loaded(tmp_path, PLAIN + '[booklet]\nhydrostatics = "tables\\new.csv"').form.hydrostatics is not None


def test_a_name_carries_no_escape_codes(tmp_path):
    assert loaded(tmp_path, PLAIN.format("[red]A\\u001b[2J")).name == "[red]A [2J"


VALUES = st.one_of(
    st.floats(), st.integers(-10, 10**30), st.text(max_size=5), st.booleans(), st.lists(st.integers(), max_size=2)
)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.sampled_from([key for key in _keys(Vessel) if len(key) == 2]), VALUES)
def test_any_value_under_any_key_is_used_or_refused(tmp_path, key, value):
    tables = {"hull": dict(BARGE)}
    tables.setdefault(key[0], {})[key[1]] = value
    with contextlib.suppress(InputError):
        assert load_vessel(vessel_file(tmp_path, **tables)).displacement_t > 0


def test_the_manual_names_every_key():
    docs = Path(__file__).parents[2] / "docs"
    manual = "".join((docs / name).read_text(encoding="utf-8") for name in ("vessel-file.md", "loading.md"))
    assert [key for key in _keys(Vessel) if len(key) == 2 and f"`{key[1]}`" not in manual] == []
