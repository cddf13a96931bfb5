"""The repeater's page, drawn at most once a second however many ask for it."""

import math
import threading
import time

from onboard.html.environment import environment
from onboard.language import LANGUAGES, reading_in
from onboard.passage.page import plan_page
from onboard.passage.plan import GRADE_WORDS, departures_by_day
from onboard.passage.wording import day_words
from onboard.repeater.drawings import polar_drawing, trend_drawing
from onboard.repeater.loads import places
from onboard.seakeeping.sea import BEAUFORT_HEIGHT_M
from onboard.station.display import summary
from onboard.station.display.snapshot import WatchAccess
from onboard.watch import shown
from onboard.watch.assessment import iso_time
from onboard.watch.names import GROUND_WORDS, STATUS_WORDS, alarm_words, spoken

FRESH_S = 1.0
PATHS = ("/", "/now", "/plan")  # the whole page, the parts of it that change, and the passage plan


class Pages:
    def __init__(self, access: WatchAccess) -> None:
        self._access = access
        self._templates = environment("onboard.repeater")
        self._templates.filters |= {"alarm_words": alarm_words, "spoken": spoken, "iso_time": iso_time}
        self._templates.globals |= {"status_words": STATUS_WORDS, "ground_words": GROUND_WORDS, "languages": LANGUAGES}
        self._templates.globals |= {"summary": summary, "shown": shown, "beaufort_heights_m": BEAUFORT_HEIGHT_M}
        self._templates.globals |= {"departures_by_day": departures_by_day, "grade_words": GRADE_WORDS}
        self._templates.filters["day_words"] = day_words
        self._lock = threading.Lock()
        self._drawn: dict[tuple[str, str], tuple[float, bytes]] = {}

    def html(self, language: str, path: str) -> bytes:
        """Return the page at one of `PATHS`."""
        with self._lock:
            drawn_s, body = self._drawn.get((language, path), (-math.inf, b""))
            if (now_s := time.monotonic()) - drawn_s >= FRESH_S:
                with reading_in(language):
                    body = self._render(path).encode()
                self._drawn[language, path] = now_s, body
            return body

    def forget(self) -> None:
        """Draw the next page afresh, so that it shows an order's effect."""
        with self._lock:
            self._drawn.clear()

    def _render(self, path: str) -> str:
        snapshot = self._access.snapshot()
        if path == "/plan" and (plan := summary.passage(snapshot).plan):
            return plan_page(plan, self._access.vessel.name)
        return self._templates.get_template("now.html" if path == "/now" else "repeater.html").render(
            vessel=self._access.vessel,
            name=self._access.vessel.name,
            places=places(self._access.vessel, snapshot.settings.entered),
            snapshot=snapshot,
            now=snapshot.assessment,
            trend=trend_drawing(snapshot.trend),
            polar=polar_drawing(snapshot.advice, snapshot.instruments),
        )
