"""Where the app and the samples are: inside the package once installed, else in the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
APP = _ROOT / "app.py"
LECTURE = _ROOT / "docs" / "lecture.md"
SAMPLES = _ROOT / "sample_instances"
