import os

# Tests run in parallel, where BLAS threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without bytecode, every server, worker and command would compile all that it imports.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=1500 if os.environ.get("SBAG_FULL") else 60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
