from onboard.seakeeping.sea import sea_from_waves
from onboard.station.orders.kinds import SetSea
from tests.station.parts import plan, running
from tests.ui.master import master_at, on_screen


@on_screen
async def test_an_empty_height_gives_the_sea_back_to_her_motions():
    with running(plan(), None) as station:
        station.order(SetSea(sea_from_waves(2, 7, 0)))
        async with master_at(station) as master:
            await master.press("3")
            await master.sees("2 m, 7 s from 000°")
            await master.press("s")
            await master.sees("Height, m")
            await master.press("backspace")
            await master.sees("Height, m optional")
            await master.press("enter", "enter", "enter", "enter")
            await master.sees("her motions do not show it yet")
