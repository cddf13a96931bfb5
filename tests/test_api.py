"""The public API, as its page shows it."""

import re
import shlex
from pathlib import Path

from onboard import api
from tests.commands import run
from tests.logs import assessment

PAGE = (Path(__file__).parents[1] / "docs" / "api.md").read_text("utf-8")


def test_the_example_prints_what_its_comments_say(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run(*shlex.split(re.search(r"`rollwatch (simulate .*?)`", PAGE)[1])).exit_code == 0
    example = re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1]
    exec(example, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"  # (.*)", example)


def test_every_public_name_has_a_docstring_and_every_field_is_on_the_page():
    for name in api.__all__:
        assert not (getattr(api, name).__doc__ or f"{name}(").startswith(f"{name}("), name
    assert [name for name in assessment().to_json() if f"`{name}`" not in PAGE] == []
