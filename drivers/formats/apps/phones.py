"""phyphox, Sensor Logger, SensorLog, Physics Toolbox and AndroSensor."""

from dataclasses import replace

from drivers.formats.apps.description import App, Column
from drivers.formats.apps.phone_axes import (
    drop_unknowns,
    from_quaternion,
    from_slope,
    location,
    only_near_level,
    settle_signs,
    vector,
)
from drivers.text.message import english

_ANDROID_VECTORS = {
    **vector("gyroscope", "gyro", "rad/s"),
    **vector("acceleration", "accel", "m/s2"),
    **vector("accelerometer", "accel", "m/s2"),
    **vector("linearacceleration", "linear", "m/s2"),
    **vector("linearaccelerometer", "linear", "m/s2"),
    **vector("gravity", "gravity", "m/s2"),
}

PHYPHOX = App(
    "phyphox",
    marks=(
        "gyroscopex:rad/s",
        "accelerationx:m/s2",
        "linearaccelerationx:m/s2",
        "gravityx:m/s2",
        "accelerometerx:m/s2",
        "x:rad/s",
        "x:m/s2",
        "velocity:m/s direction latitude",
    ),
    columns=_ANDROID_VECTORS | location("latitude", "longitude", "velocity", "direction"),
    clocks={"time": "s", "t": "s"},
    phone=True,
    adjust=drop_unknowns,
)
# Its Roll and Pitch columns are not about a ship's axes.
PHYPHOX_ATTITUDE = replace(
    PHYPHOX,
    marks=("w x y z direct",),
    columns={axis: Column(f"q{axis}") for axis in "wxyz"},
    adjust=from_quaternion,
)
PHYPHOX_FLAT = replace(
    PHYPHOX,
    marks=("tiltleftright",),
    columns={"tiltleftright": Column("roll_deg", "deg", -1), "tiltupdown": Column("pitch_deg", "deg")},
    caveat=english("An accelerometer alone takes sway for roll, so GM may read too high. Record the gyro as well."),
    adjust=only_near_level,
)
# On a bulkhead, with the screen facing aft.
PHYPHOX_UPRIGHT = replace(
    PHYPHOX_FLAT,
    file="upright",
    columns={"tiltleftright": Column("roll_deg", "deg", -1), "tiltupdown": Column("pitch_deg", "deg", -1)},
)
PHYPHOX_SIDE = replace(
    PHYPHOX_FLAT,
    file="side.",
    columns={"tiltupdown": Column("roll_deg", "deg"), "tiltleftright": Column("pitch_deg", "deg", -1)},
)
PHYPHOX_PLANE = replace(
    PHYPHOX_FLAT,
    marks=("inclination rotation", "t:s angle rotation"),
    columns={
        **dict.fromkeys(("inclination", "angle"), Column("slope_deg", "deg")),
        "rotation": Column("towards_deg", "deg"),
    },
    adjust=from_slope,
)

# Its Accelerometer leaves gravity out. These are Android's signs.
SENSOR_LOGGER = App(
    "Sensor Logger",
    marks=tuple(
        f"secondselapsed {key}" for key in ("x", "qw", "roll", "latitude", "gravityx", "gyroscopex", "orientationroll")
    ),
    columns={
        **vector("gyroscope", "gyro", "rad/s"),
        **vector("totalacceleration", "accel", "m/s2"),
        **vector("accelerometer", "linear", "m/s2"),
        **vector("gravity", "gravity", "m/s2"),
        "orientationroll": Column("roll_deg", "rad"),
        "orientationpitch": Column("pitch_deg", "rad", -1),
        **{f"orientationq{axis}": Column(f"q{axis}") for axis in "wxyz"},
        **location("locationlatitude", "locationlongitude", "locationspeed", "locationbearing"),
    },
    clocks={"secondselapsed": "s", "time": ""},
    phone=True,
    adjust=settle_signs,
)

# For the iPhone, whose accelerations point the other way.
SENSOR_LOG = App(
    "SensorLog",
    marks=("loggingtime", *(f"{sensor}timestampsincereboot" for sensor in ("motion", "gyro", "accelerometer"))),
    columns={
        **vector("motionrotationrate", "gyro", "rad/s"),
        **vector("gyrorotation", "gyro", "rad/s"),
        **vector("accelerometeracceleration", "accel", "g", -1),
        **vector("motiongravity", "gravity", "g", -1),
        **vector("motionuseracceleration", "linear", "g", -1),
        "motionroll": Column("roll_deg", "rad"),
        "motionpitch": Column("pitch_deg", "rad"),
        **location("locationlatitude", "locationlongitude", "locationspeed", "locationcourse"),
    },
    clocks={f"{sensor}timestampsincereboot": "s" for sensor in ("motion", "gyro", "accelerometer")}
    | {"loggingtime": ""},
    device=("deviceid", "identifierforvendor"),
    phone=True,
    adjust=drop_unknowns,
)

# Gravity is in gF; `a` is without it.
PHYSICS_TOOLBOX = App(
    "Physics Toolbox",
    marks=("gfx", "time ax at", "time ax atotal", "only time wx wy wz", "only time azimuth pitch roll"),
    columns={
        **vector("gf", "accel", "g"),
        **vector("a", "linear", "m/s2"),
        **vector("w", "gyro", "rad/s"),
        "roll": Column("roll_deg", "deg"),
        "pitch": Column("pitch_deg", "deg", -1),
        **location("latitude", "longitude", "speed", "direction"),
    },
    clocks={"time": ""},
    phone=True,
    adjust=drop_unknowns,
)

# Its angles are those of Android's old orientation sensor, whose roll is positive with the left side down.
ANDRO_SENSOR = App(
    "AndroSensor",
    marks=("timesincestart", "yyyymoddhhmisssss", "orientationx orientationy"),
    columns={
        **_ANDROID_VECTORS,
        "orientationy": Column("roll_deg", "deg", -1),
        "orientationx": Column("pitch_deg", "deg", -1),
        **location("locationlatitude", "locationlongitude", "locationspeed", "locationorientation"),
    },
    clocks={"timesincestart": "ms", "yyyymoddhhmisssss": "", "date": ""},
    phone=True,
    adjust=drop_unknowns,
)
