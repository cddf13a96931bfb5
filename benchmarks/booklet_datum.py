"""How small a difference of datum between KN and KM is caught, and whether true booklets are ever refused."""

import numpy as np

from benchmarks.lines import TYPES, drawn_vessel
from onboard.errors import InputError
from onboard.vessel.booklet import CrossCurves, HydrostaticTable
from onboard.vessel.hydrostatics import heeled, upright_at
from onboard.vessel.kn_agreement import checked
from onboard.vessel.model import Vessel

SHIFT_SHARES = (0, 0.02, 0.04, 0.06, 0.10)  # of KM, in the way that flatters the vessel
DRAUGHT_SHARES = (0.7, 0.8, 0.9, 1.0, 1.08)


def booklet(vessel: Vessel, step_deg: int) -> tuple[HydrostaticTable, CrossCurves]:
    mesh = vessel.form.mesh
    assert mesh is not None
    rows = [upright_at(mesh, share * vessel.hull.draught_m) for share in DRAUGHT_SHARES]
    draughts_m, volumes_m3, km_m = np.array([(row.draught_m, row.volume_m3, row.km_m) for row in rows]).T
    shapes = [heeled(mesh, row.volume_m3, step_deg, 3 * step_deg) for row in rows]
    kn_m, weights_t = np.array([shape.kn_m[1:] for shape in shapes]), volumes_m3 * vessel.displacement_t / volumes_m3[3]
    curves = CrossCurves("", weights_t, shapes[0].heels_deg[1:], kn_m.round(3))
    return HydrostaticTable("", draughts_m, weights_t, km_m.round(3)), curves


def outcome(vessel: Vessel, upright: HydrostaticTable, curves: CrossCurves, shift_share: float) -> str:
    shift_m = shift_share * upright.km_at(vessel.displacement_t) * np.sin(np.radians(curves.heels_deg))
    shifted = CrossCurves("", curves.displacements_t, curves.heels_deg, curves.kn_m + shift_m)
    try:
        return "doubted" if checked(shifted, upright, vessel)[0].datum_doubt_m else "taken"
    except InputError:
        return "refused"


def main() -> None:
    random = np.random.default_rng(3)
    vessels = [drawn_vessel(name, random) for name in TYPES for _ in range(10)]
    print(f"{len(vessels)} booklets: refused / doubted\n| First heel | ", end="")
    print(" | ".join(f"{share:+.0%}" for share in SHIFT_SHARES) + " |\n" + "|---" * (len(SHIFT_SHARES) + 1) + "|")
    for step_deg in (5, 10, 15):
        booklets = [(vessel, *booklet(vessel, step_deg)) for vessel in vessels]
        found = [[outcome(*each, share) for each in booklets] for share in SHIFT_SHARES]
        print(
            f"| {step_deg}° | "
            + " | ".join(f"{each.count('refused')} / {each.count('doubted')}" for each in found)
            + " |"
        )


if __name__ == "__main__":
    main()
