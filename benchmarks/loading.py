"""Loading a million ratings, against pandas.read_csv on the same file."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import sbag_core as sbag
from benchmarks.measure import duration, in_turns, report

ROWS, USERS, FILMS = 1_000_000, 6040, 3706


def main() -> None:
    random = np.random.default_rng(0)
    users, films = np.divmod(random.choice(USERS * FILMS, ROWS, replace=False), FILMS)
    ratings = pd.DataFrame(
        {
            "userId": users + 1,
            "movieId": films + 1,
            "rating": random.integers(1, 6, ROWS),
            "timestamp": random.integers(9 * 10**8, 10**9, ROWS),
        }
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, separator, header in (("ratings.csv", ",", True), ("u.data", "\t", False)):
            path = Path(folder, name)
            ratings.to_csv(path, sep=separator, header=header, index=False)
            load = partial(sbag.load, path, p="0..0.2", p_recapture="0.1..0.9")
            if (edges := len(load().table)) != ROWS:
                raise SystemExit(f"{name}: read {edges} edges")
            plain, ours = in_turns(partial(pd.read_csv, path, sep=separator), load)
            measured = f"{duration(ours)}: {ours / plain:.1f} times read_csv ({duration(plain)})"
            report(f"1,000,000 ratings as {name}", measured)


if __name__ == "__main__":
    main()
