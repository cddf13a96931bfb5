import csv
import io

import pytest

from onboard.logbook.places import default_logbook
from tests.commands import json_lines, refusal, run
from tests.logs import assessment, write_log


def test_json_gives_the_assessments_in_order_with_the_vessel(tmp_path):
    rows = json_lines("export", write_log(tmp_path / "ship.logbook", 3, "해양호"))
    assert rows == [assessment(number).to_json() | {"vessel": "해양호"} for number in range(3)]


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", " =1", "a;=1+1"])
def test_no_name_becomes_a_formula_and_a_negative_number_stays_a_number(tmp_path, name):
    text = run("export", write_log(tmp_path / "ship.logbook", 1, name)).stdout
    (row,) = csv.DictReader(io.StringIO(text))
    assert row["vessel"].rpartition(";")[2].startswith("'")
    assert (row["list_deg"], row["gm_low_m"]) == ("-1.5", "0.72")


def test_a_file_is_marked_for_excel_and_never_replaces_a_log(tmp_path):
    log = write_log(tmp_path / "ship.logbook", 1, "해양호")
    run("export", log, "--output", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text("utf-8").startswith("\ufeffvessel,")
    assert "would be lost" in refusal("export", log, "--output", log)
    assert len(json_lines("export", log)) == 1


def test_the_default_logbook_need_not_be_named_while_it_is_the_only_one():
    write_log(default_logbook("A/B"), 2, "A/B")
    assert len(json_lines("export")) == 2
    write_log(default_logbook("A+B"), 1, "A+B")
    assert str(default_logbook("A+B")) in refusal("export")


def test_a_missing_foreign_or_damaged_file_is_refused(tmp_path):
    assert "no such logbook" in refusal("export", tmp_path / "none")
    assert not (tmp_path / "none").exists()
    assert "not a rollwatch logbook" in refusal("export", __file__)
    log = write_log(tmp_path / "ship.logbook", 500)
    log.write_bytes(log.read_bytes()[:60_000].ljust(log.stat().st_size, b"\xff"))
    assert "damaged" in refusal("export", log)
