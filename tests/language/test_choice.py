"""The language is chosen in any of four ways, and changes nothing that a program reads."""

import re

import pytest

from onboard.language import choose_language
from onboard.language.choice import usual_language
from tests.commands import refusal, run
from tests.station.parts import FERRY, real, sentences, station_on
from tests.ui.master import master_at, on_screen

GM = ("gm", FERRY, "--period", 9)


@pytest.mark.parametrize(
    ("words", "variables", "word"),
    [
        ((*GM, "--language", "ko"), {"ROLLWATCH_LANGUAGE": "es"}, "위험"),
        (("--language", "es", *GM), {}, "PELIGRO"),
        (GM, {"ROLLWATCH_LANGUAGE": "ko", "LANGUAGE": "es"}, "위험"),
        (GM, {"LANGUAGE": "", "LC_ALL": "es_CL.UTF-8"}, "PELIGRO"),
        (GM, {"LANGUAGE": "", "LC_ALL": "fr_FR.UTF-8"}, "DANGER"),
        (GM, {"ROLLWATCH_LANGUAGE": "klingon"}, "DANGER"),
    ],
)
def test_the_flag_then_the_variable_then_the_locale(words, variables, word, monkeypatch):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert word in run(*words).stdout


def test_an_unknown_language_is_refused():
    assert "en, ko, es" in refusal(*GM, "--language", "fr")


def test_json_csv_and_the_logbook_are_the_same_in_any_language(tmp_path):
    (record := tmp_path / "record.log").write_bytes(sentences(4))

    def outputs(code):
        log = tmp_path / f"{code}.logbook"
        commands = (
            (*GM, "--json"),
            ("check", "fishing-boat", "--gm", 0.3, "--add", 2, 3, 0, "--json"),
            ("advise", FERRY, "--gm", 0.5, "--course", 90, "--wave-from", 0, "--beaufort", 6, "--json"),
            ("compare", "ferry-refit", "--json"),
            ("watch", FERRY, "--source", record, "--speed", 0, "--logbook", log, "--json"),
            ("export", log),
            ("export", log, "--events"),
        )
        return [run(*words, "--language", code).stdout for words in commands]

    english = outputs("en")
    assert all(english) and outputs("ko") == english


@on_screen
async def test_a_key_changes_the_language_and_it_is_kept():
    with station_on(real(list_deg=14)) as (station, _):
        async with master_at(station) as master:
            await master.press("5", "x")
            await master.sees("위험", "우현으로 14° 기울어", "기계 번역", "최신순")
            await master.press("x")
            await master.sees("PELIGRO", "Está escorado 14° a estribor")
    assert usual_language() == "es"


@on_screen
async def test_no_english_sentence_is_left_on_any_page_in_korean():
    choose_language("ko")
    with station_on(real(list_deg=14)) as (station, _):
        async with master_at(station, (160, 60)) as master:
            for key in (*"1234567vlfmodukzertibswcp", "question_mark"):
                await master.press(key)
                await master.pilot.pause(0.3 if key in "2e" else 0.02)
                shown = master.text.replace("No passengers", "")  # a name from her file
                assert not re.search(r" (?:the|she|her|is|of|and|no) ", shown, re.IGNORECASE), (key, shown)
                await master.press("escape")
