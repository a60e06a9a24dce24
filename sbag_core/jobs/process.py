"""Starting a Python process that speaks in pickles on its standard input and output."""

import os
import subprocess
import sys
from pathlib import Path
from typing import BinaryIO


def start_process(module: str) -> "subprocess.Popen[bytes]":
    """It runs `serve` of that module, in a group of its own: Ctrl-C reaches only the parent."""
    paths = [
        str(Path(__file__).resolve().parents[2]),
        *filter(None, [os.environ.get("PYTHONPATH")]),
    ]
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP
    return subprocess.Popen(
        # Without -P, Python would import from the current folder first.
        [sys.executable, "-P", "-c", f"from {module} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(paths)},
        process_group=None if sys.platform == "win32" else 0,
        creationflags=flags,
    )


def claim_output() -> BinaryIO:
    """Standard output, for pickles alone. Whatever a library prints goes to standard error."""
    out = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return out
