"""Someone at the screen, who presses keys and reads it."""

import asyncio
import functools
import time
from contextlib import asynccontextmanager

from textual.events import Key

from onboard.ui.app import BridgeScreen


def on_screen(test):
    """Run an async test."""
    return functools.wraps(test)(lambda *args, **fixtures: asyncio.run(test(*args, **fixtures)))


class Master:
    def __init__(self, access):
        self.now_s, self.bells = 0.0, 0
        self.app = BridgeScreen(access, clock=lambda: self.now_s)
        self.app.bell = self._hear_bell
        self.pilot = None

    def _hear_bell(self):
        self.bells += 1

    @property
    def strips(self):
        return self.app.screen._compositor.render_strips()

    @property
    def text(self):
        return " ".join(" ".join(strip.text for strip in self.strips).replace("│", " ").split())

    async def press(self, *keys):
        """All at once, as they arrive over a slow link."""
        for key in keys:
            character = {"space": " ", "question_mark": "?", "plus": "+"}.get(key, key if len(key) == 1 else None)
            self.app._driver.send_message(Key({",": "comma"}.get(key, key), character))
        await self.pilot.pause(0.02)

    async def fill(self, *values):
        await self.press(*(key for value in values for key in (*value, "enter")))

    async def sees(self, *phrases):
        deadline_s = time.monotonic() + 10
        while not all(phrase in self.text for phrase in phrases):
            assert time.monotonic() < deadline_s, f"{phrases} not in {self.text}"
            self.app.link.poll()
            await asyncio.sleep(0.03)

    def waits(self, duration_s):
        self.now_s += duration_s
        self.app.show()


@asynccontextmanager
async def master_at(access, size=(80, 24)):
    master = Master(access)
    async with master.app.run_test(size=size, notifications=True) as master.pilot:
        yield master
