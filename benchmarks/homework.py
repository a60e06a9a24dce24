"""Setting homework for a class, against release a1a582b on the same roster and secret."""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measure import duration, report, timed
from sbag_core.teaching.exercises import EXERCISE_KINDS

BASELINE = "a1a582b"
ROOT = Path(__file__).resolve().parents[1]


def set_homework(source: Path, folder: Path, kind: str) -> list[object]:
    """Run the command from that source tree, and return the students' markets."""
    command = [sys.executable, "-m", "sbag_core", "homework", "roster.csv", "--kind", kind]
    subprocess.run(
        [*command, "--secret", "pear", "-o", folder],
        cwd=folder.parent,
        env=os.environ | {"PYTHONPATH": str(source)},
        check=True,
        capture_output=True,
    )
    record = json.loads((folder / "homework.json").read_bytes())
    return [entry["market"] for entry in record["students"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    parser.add_argument("--kinds", nargs="+", choices=EXERCISE_KINDS, default=list(EXERCISE_KINDS))
    arguments = parser.parse_args()
    packed = subprocess.check_output(["git", "archive", BASELINE, "sbag_core"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as name, tarfile.open(fileobj=io.BytesIO(packed)) as archive:
        scratch = Path(name)
        archive.extractall(scratch / BASELINE, filter="data")
        names = "".join(f"Student {number}\n" for number in range(arguments.students))
        (scratch / "roster.csv").write_text(f"student\n{names}")
        for kind in arguments.kinds:
            then, slow = timed(
                partial(set_homework, scratch / BASELINE, scratch / f"old-{kind}", kind), 0
            )
            now, quick = timed(partial(set_homework, ROOT, scratch / f"new-{kind}", kind), 0)
            if then != now:
                raise SystemExit(f"{kind}: the markets are not those of {BASELINE}")
            measured = f"{duration(quick)}: {quick / slow:.2f} times {BASELINE} ({duration(slow)})"
            report(f"{arguments.students} sheets, {kind}", measured)


if __name__ == "__main__":
    main()
