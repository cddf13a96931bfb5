"""Every sentence is translated, and a stored English one finds its way back to its translation."""

import ast
import re

import pytest

from onboard.language import reading_in, translated_old_english, update
from onboard.language.catalogue import fields
from onboard.language.english_parser import EnglishParser, released_translations

SENTENCES = update.marked_sentences()
HOW = "run `python -m onboard.language.update`, and see docs/languages.md"


@pytest.mark.parametrize("code", update.TRANSLATED)
def test_no_translation_is_missing_stale_or_uncompiled(code):
    catalog = update.read_catalog(code)
    assert list(update.problems(catalog, SENTENCES)) == [], HOW
    assert update.po_file(code).with_suffix(".mo").read_bytes() == update.compiled(catalog), HOW


def test_a_missing_stale_or_broken_translation_is_noticed():
    catalog = update.read_catalog("es")
    catalog["needs {gm:.2f} m"].string = "necesita {GM:.2f} m"
    catalog["Get weight low."].string = ""
    catalog.add("A sentence that has gone.", "Ya no está.")
    assert len(list(update.problems(catalog, SENTENCES))) == 3


def test_only_a_literal_is_marked():
    for path in (*update.ROOT.glob("onboard/**/*.py"), *update.ROOT.glob("drivers/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "english"):
                assert isinstance(node.args[0], ast.Constant) or path.parent.name == "language", (path, node.lineno)


@pytest.mark.parametrize("code", update.TRANSLATED)
def test_every_released_template_is_found_from_what_it_makes(code):
    wrong = []
    with reading_in(code):
        for template, translation in released_translations(code).items():
            values = {name: 7 if form else f"<{len(name)}>" for name, form in fields(template)}
            if values and (found := translated_old_english(template.format(**values))) != translation.format(**values):
                wrong.append((template, found))
    assert wrong == []


def test_sentences_are_translated_with_the_phrases_in_them_and_names_are_not():
    reason = (
        "Last seen 5 minutes ago, and not cleared. GM 0.31 m is below the 0.45 m set by imo-general: area to 30°. "
        "A sentence from a later release. No roll data for 40 s."
    )
    with reading_in("es"):
        assert translated_old_english(reason) == (
            "Visto por última vez hace 5 minutos, y no descartado. El GM de 0.31 m es inferior a los 0.45 m que fija "
            "imo-general: área hasta 30°. A sentence from a later release. Sin datos de balance desde hace 40 s."
        )
        assert translated_old_english("Acknowledged: GM low, list.") == "Reconocido: GM bajo, escora."
        assert translated_old_english("Roll is taken from Wind.") == "El balance se toma de Wind."
    assert translated_old_english(reason) == reason


def test_a_long_or_odd_text_is_left_as_it_is():
    catalogue = EnglishParser({"{a} and {b}": "{a} y {b}", "Wet.": "Mojado."})
    for text in ("", "{0} {a.b} %s", "bread and butter", "Wet. " * 500, ", ".join(["a and b"] * 200)[:1990] + "zzz"):
        assert re.sub(" y ", " and ", catalogue.translated(text)) == text
    assert catalogue.translated("bread and butter") == "bread and butter"


@pytest.mark.parametrize("code", update.TRANSLATED)
def test_the_masters_guide_follows_the_english(code):
    def outline(name):
        text = (update.ROOT / "docs" / name).read_text(encoding="utf-8")
        return re.findall(r"^(?:#+|\||\d\.)", text, re.MULTILINE), sorted(re.findall("`(.)`", text))

    assert outline(f"master.{code}.md") == outline("master.md")
