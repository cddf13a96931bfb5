"""Remakes the manual's pictures from the demo voyage: three pages of the screen, the phone and the fleet page."""

import asyncio
import html
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

import click
from playwright.sync_api import Browser
from rich.cells import cell_len
from rich.color import Color
from rich.segment import Segment
from rich.style import Style

from benchmarks.chromium import chromium
from onboard.files.vessel_file import load_vessel, vessel_path
from onboard.language import LANGUAGES, choose_language
from onboard.repeater.address import WebAddress
from onboard.repeater.server import Repeater
from onboard.shore.storage.store import Store
from onboard.shore.web.site import fleet_site
from onboard.simulator.demo import DEMO_VESSEL, demo_voyage
from onboard.station.demo_source import DemoSource
from onboard.station.startup import Plan, running
from onboard.station.station import Station
from onboard.ui.app import BridgeScreen
from onboard.uplink import wire
from onboard.uplink.status_pacing import StatusReporter

DOCS = Path(__file__).parents[1] / "docs"
CELL_WIDTH_PX, CELL_HEIGHT_PX = 9, 18
SOUND_S, IN_DANGER_S = 1800.0, 3100.0
_BLOCKS = {"█": "0%, {ink} 100%", "▀": "0%, {ink} 50%, {ground} 50%", "▄": "0%, {ground} 50%, {ink} 50%"}


@contextmanager
def demo_at(time_s: float) -> Iterator[Station]:
    """The demo's watch, held still at that moment."""
    vessel = load_vessel(DEMO_VESSEL)
    source = DemoSource(takewhile(lambda sent: sent[0] < time_s, demo_voyage(vessel)), 0)
    with running(Plan(vessel, vessel_path(DEMO_VESSEL), simulated=True), source) as station:
        station.ended.wait()
        then = replace(station.snapshot(), state="watching", replayed=False, sources=())
        station.snapshot = lambda: then  # type: ignore[method-assign]
        yield station


def screen_html(station: Station, keys: Iterable[str], size: tuple[int, int]) -> str:
    async def cells() -> list[list[Segment]]:
        app = BridgeScreen(station)
        async with app.run_test(size=size) as pilot:
            await pilot.press(*keys)
            await pilot.pause(4)
            return [list(strip) for strip in app.screen._compositor.render_strips()]

    rows = "".join(f"<div>{''.join(map(_span, row))}</div>" for row in asyncio.run(cells()))
    return f"""<!doctype html><meta charset="utf-8"><style>
        body {{ margin: 0; font: 15px/{CELL_HEIGHT_PX}px "DejaVu Sans Mono", monospace; width: max-content }}
        div {{ display: flex }} i {{ font-style: normal; white-space: pre; height: {CELL_HEIGHT_PX}px; flex: none }}
        </style>{rows}"""


def _span(segment: Segment) -> str:
    """Each character gets its own cell, whichever font it comes from."""
    style = segment.style or Style()
    ink, ground = ((colour or Color.parse("black")).get_truecolor().hex for colour in (style.color, style.bgcolor))
    ink, ground = (ground, ink) if style.reverse else (ink, ground)
    cells = []
    for letter in segment.text:
        look = f"width:{CELL_WIDTH_PX * cell_len(letter)}px;color:{ink};font-weight:{700 if style.bold else 400}"
        if letter in _BLOCKS:
            top = ground if letter == "▄" else ink
            letter, look = (
                "",
                f"{look};background:linear-gradient({top} {_BLOCKS[letter].format(ink=ink, ground=ground)})",
            )
        else:
            look += f";background:{ground}"
        cells.append(f'<i style="{look}">{html.escape(letter)}</i>')
    return "".join(cells)


def photograph_screen(browser: Browser, page_html: str, path: Path) -> None:
    with browser.new_page() as page:
        page.set_content(page_html)
        page.locator("body").screenshot(path=path)


def photograph_phone(browser: Browser, station: Station, path: Path) -> None:
    with (
        Repeater(station, WebAddress("127.0.0.1", 0)),
        browser.new_page(viewport={"width": 390, "height": 800}, is_mobile=True) as page,
    ):
        while not (station.repeater_url and station.pairing):
            time.sleep(0.05)
        page.goto(f"{station.repeater_url}#p={station.pairing.secret}")
        page.wait_for_selector("#orders button")
        page.screenshot(path=path)


def photograph_fleet(browser: Browser, fleet: dict[str, Station], path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, closing(Store(f"{folder}/shore")) as store:
        for name, station in fleet.items():
            verdict = replace(station.snapshot().assessment, utc_s=time.time()).to_json()
            status = StatusReporter(name, False).due(verdict, 0) or ""
            store.set_status(name, wire.read_status(status.encode()), time.time(), False)
        page_html = fleet_site(store, lambda: "", None).test_client().get("/").text
    with browser.new_page(viewport={"width": 1100, "height": 650}) as page:
        page.set_content(page_html)
        page.screenshot(path=path)


@click.command(help=__doc__)
@click.option("--folder", type=click.Path(path_type=Path), default=DOCS, help="Where to put them; docs/ unless told.")
@click.option("--language", type=click.Choice(list(LANGUAGES)), default="en")
def main(folder: Path, language: str) -> None:
    choose_language(language)
    with demo_at(SOUND_S) as sound, demo_at(IN_DANGER_S) as in_danger:
        pages = {"screen": (in_danger, ""), "advice": (sound, "3"), "loading": (sound, "6")}
        screens = {name: screen_html(station, keys, (100, 28)) for name, (station, keys) in pages.items()}
        with chromium() as browser:
            for name, page_html in screens.items():
                photograph_screen(browser, page_html, folder / f"{name}.png")
            photograph_phone(browser, in_danger, folder / "phone.png")
            fleet = {"Coastal ferry": in_danger, "Island ferry": sound, "River ferry": sound}
            photograph_fleet(browser, fleet, folder / "fleet.png")


if __name__ == "__main__":
    main()
