"""sbag app"""

import os
import subprocess
import sys

from sbag_core.files.locations import APP


def run(streamlit_options: list[str]) -> int:
    """The settings beside app.py keep the server on localhost unless an option says otherwise."""
    # Without -P, a random.py in the current folder would take the place of Python's own.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(APP), *streamlit_options]
    environment = {
        # The matrices are small: more BLAS threads only take cores from other visitors.
        "OPENBLAS_NUM_THREADS": "1",
        # Each click runs in a new thread. Spread over glibc's many heaps, memory keeps creeping up.
        "MALLOC_ARENA_MAX": "1",
        **os.environ,
    }
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)
