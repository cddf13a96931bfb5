import pytest

from benchmarks.chromium import chromium, chromium_program
from tests.needs import missing


@pytest.fixture(scope="module")
def browser():
    if not chromium_program():
        missing("Chromium is not installed")
    with chromium() as browser:
        yield browser


@pytest.fixture
def phone(browser, monkeypatch):
    monkeypatch.setattr("onboard.repeater.page.FRESH_S", 0)
    with browser.new_context(viewport={"width": 360, "height": 740}, is_mobile=True, locale="en-GB") as context:
        page = context.new_page()
        page.clock.install()
        yield page
