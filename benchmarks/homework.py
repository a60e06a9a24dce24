"""Setting homework for a class, against as many sheets of the kind `mixing` in the same run."""

import argparse
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import sbag_core as sbag
from benchmarks.measure import duration, report, timed

TABLE = sbag.table_game([[4, 4, 9], [2, 4, 1], [5, 3, 5]], [[5, 3, 1], [6, 3, 6], [2, 8, 8]])
"""Its optimum mixes all three rows, which is the slowest kind to vary."""
SOURCES = {
    "mixing": ["--kind", "mixing"],
    "greedy-fails": ["--kind", "greedy-fails"],
    "unspent": ["--kind", "unspent"],
    "a 3 by 3 table": ["--like", "table.json"],
}


def set_homework(scratch: Path, name: str) -> None:
    command = [sys.executable, "-m", "sbag_core", "homework", "roster.csv", *SOURCES[name]]
    subprocess.run(
        [*command, "--secret", "pear", "-o", name], cwd=scratch, check=True, capture_output=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=300)
    students = parser.parse_args().students
    with tempfile.TemporaryDirectory() as folder:
        scratch, seconds = Path(folder), {}
        names = "".join(f"Student {number}\n" for number in range(students))
        (scratch / "roster.csv").write_text(f"student\n{names}")
        sbag.save(TABLE, scratch / "table.json")
        for name in SOURCES:
            _, seconds[name] = timed(partial(set_homework, scratch, name), 0)
            ratio = seconds[name] / seconds["mixing"]
            report(
                f"{students} sheets, {name}", f"{duration(seconds[name])}: {ratio:.2f} times mixing"
            )


if __name__ == "__main__":
    main()
