"""WitMotion's programs, and the sailing instruments of Vakaros and Expedition."""

from drivers.formats.apps.description import App, Column
from drivers.formats.sample import Signals

# With X forward and Z up, X is roll to starboard and Y is bow down. The unit's own angles are used, not its gyro.
WITMOTION = App(
    "WitMotion",
    marks=("anglex", "角度x"),
    columns={
        **dict.fromkeys(("anglex", "角度x"), Column("roll_deg", "deg")),
        **dict.fromkeys(("angley", "角度y"), Column("pitch_deg", "deg", -1)),
        **{
            word + axis: Column(f"accel_{axis}", "g")
            for word in ("acc", "acceleration", "加速度", "a")
            for axis in "xyz"
        },
    },
    clocks={"time": "", "时间": "", "chiptime": "chip", "片上时间": "chip"},
    device=("devicename", "设备名称", "address"),
    loose=True,
)

VAKAROS = App(
    "Vakaros",
    marks=("sog hdgtrue timestamp",),
    columns={
        **dict.fromkeys(("heel", "roll"), Column("roll_deg", "deg")),
        **dict.fromkeys(("trim", "pitch"), Column("pitch_deg", "deg")),
        "hdgtrue": Column("heading_deg", "deg"),
    },
    clocks={"timestamp": ""},
)


def _own_boat_only(signals: Signals, _: bool) -> None:
    if signals.pop("boat", 0):
        signals.clear()


# Its log has true directions, whatever its screen shows. Other boats than 0 are those that it tracks.
EXPEDITION = App(
    "Expedition",
    marks=("boat utc",),
    columns={
        "boat": Column("boat"),
        "heel": Column("roll_deg", "deg"),
        "trim": Column("pitch_deg", "deg"),
        "bsp": Column("water_speed_kn", "kn"),
        "sog": Column("ground_speed_kn", "kn"),
        "hdg": Column("heading_deg", "deg"),
        "airtemp": Column("air_temperature_c", "c"),
        "seatemp": Column("sea_temperature_c", "c"),
        "twd": Column("wind_from_deg", "deg"),
        "tws": Column("wind_kn", "kn"),
        "aws": Column("apparent_wind_kn", "kn"),
        "awa": Column("apparent_wind_deg", "deg"),
    },
    clocks={"utc": "windows"},
    adjust=_own_boat_only,
)
