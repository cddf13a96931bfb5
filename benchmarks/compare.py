"""The time to compare 200 variants, and our power for Koh's boats beside his."""

import os
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from benchmarks.processes import ROLLWATCH
from onboard.design.appraisal import appraise
from onboard.files.study_file import load_study

KW_PER_PS = 0.73549875
STUDY = """
[parent]
vessel = "coastal-ferry"
gm_m = 0.5

[vary]
length_m = { from = 34, to = 42, step = 2 }
beam_m = { from = 5.9, to = 6.7, step = 0.2 }
block_coefficient = [0.50, 0.54]
flare_m = [0, 0.2]
ballast_t = [0, 10]
"""


def koh_effective_ps(length_m: float, speed_kn: float) -> float:
    brief = load_study("koh-ferry")
    at_speed = replace(brief, speed_kn=speed_kn)
    power = appraise(at_speed, brief.study.variant({"length_m": length_m})).power
    assert power is not None and power.effective_kw is not None
    return power.effective_kw / KW_PER_PS


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.toml")
        study.write_text(STUDY)
        start_s = os.times().children_user
        command = [*ROLLWATCH, "compare", str(study), "--json", "--output", f"{folder}/r.html"]
        output = subprocess.run(command, capture_output=True, check=True, text=True).stdout
        cpu_s = os.times().children_user - start_s
        print(f"{output.count('why_lost')} variants, with JSON and report: {cpu_s:.1f} s of CPU")
    for length_m, his_ps in ((38, 323), (42, 241)):
        print(f"{length_m} m at 13.3 kn: {koh_effective_ps(length_m, 13.3):.0f} PS effective; Koh {his_ps}")
    print(f"42 m over 32 m at 13 kn: {koh_effective_ps(42, 13) / koh_effective_ps(32, 13):.2f}; Koh about 0.5")


if __name__ == "__main__":
    main()
