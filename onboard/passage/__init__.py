"""A vessel, a route and a forecast in; when to leave, and how the passage will go, out.

Start at `planner.py`, then `sailing.py`. `plan.py` is the result. Only `grib_file.py` needs ecCodes.
"""
