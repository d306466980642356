"""Measures the CPU time and peak memory of `derive sheet` and `derive check`, as multiples of `import sympy`.

Run it with the project's environment: python tests/benchmarks/speed.py [CASE ... | check]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random
from statistics import median

from derive.read.catalogue import bundled, chapters

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.workings import NOTATIONS, SLIPS, propped_column

RUNS = 5
DERIVE = str(Path(sys.executable).with_name("derive"))
BASELINE = [sys.executable, "-c", "import sympy"]


def run(command):
    """CPU seconds and peak megabytes of one whole process."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1, 3):  # the last two are verdicts
        sys.exit(f"failed: {' '.join(command)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def stepped_case(folder, segments):
    random = Random(segments)
    steps = (
        f"[[segment]]\nlength = {random.uniform(0.1, 0.5):.3f}\nEI = {10 ** random.uniform(2, 4):.4g}\n"
        for _ in range(segments)
    )
    path = Path(folder, f"{segments}-segments.toml")
    path.write_text('[column]\nends = "fixed-pinned"\n' + "".join(steps), encoding="utf-8")
    return str(path)


def class_of_workings(folder, count):
    """Each in its own notation; three in four have a slip."""
    random, paths = Random(count), []
    for number, notation in enumerate(random.sample(NOTATIONS, count)):
        paths.append(Path(folder, f"student-{count}-{number}.txt"))
        slip = None if number % 4 == 3 else random.choice(list(SLIPS))
        paths[-1].write_text(propped_column(notation, slip), encoding="utf-8")
    return map(str, paths)


def report(name, command, target):
    # Alternating the two keeps a change in the machine's load from favouring either.
    pairs = [(run(command), run(BASELINE)[0]) for _ in range(RUNS)]
    ratio = median(seconds / baseline for (seconds, _), baseline in pairs)
    verdict = "" if ratio <= target else "  MISSED"
    print(f"{name:24} {ratio:5.2f} × (target {target:g}) {pairs[0][0][1]:4.0f} MB{verdict}", flush=True)


def main():
    with tempfile.TemporaryDirectory() as folder:
        targets = dict.fromkeys(bundled(), 5.0) | dict.fromkeys(chapters()["The classical columns"], 1.5)
        targets |= {"five-steps": 3.0, stepped_case(folder, 50): 5.0, stepped_case(folder, 500): 50.0}
        for case in sys.argv[1:] or [*targets, "check"]:
            if case == "check":
                for count, target in ((1, 4), (100, 60)):
                    command = [DERIVE, "check", "fixed-pinned", *class_of_workings(folder, count)]
                    report(f"check {count}", command, target)
            else:
                report(Path(case).stem, [DERIVE, "sheet", case, "--format", "tex", "-o", folder], targets.get(case, 5))


if __name__ == "__main__":
    main()
