"""Imports go one way."""

import ast
from pathlib import Path

import pytest

import sbag_core

CORE = Path(sbag_core.__file__).parent
LAYERS = [
    "model",
    "solvers",
    "formats",
    "explain",
    "api",
    "experiments",
    "figures",
    "lessons",
    "jobs",
    "cli",
]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_nothing_above_it(layer):
    above = [f"sbag_core.{name}" for name in LAYERS[LAYERS.index(layer) + 1 :]]
    files = [*CORE.glob(f"{layer}/*.py"), *CORE.glob(f"{layer}.py")]
    assert files
    for path in files:
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                module = getattr(node, "module", None) or node.names[0].name
                assert not module.startswith((*above, "streamlit", "pages")), path
