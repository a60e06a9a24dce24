"""A wrong argument to a public function gives our error, never a traceback from deep inside."""

import inspect
import pickle
from contextlib import suppress

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import sbag_core as sbag
from sbag_core.files.importing.options import ImportOptions
from sbag_core.model.games.security import PAYOFF_FIELDS
from tests.files.test_round_trip import STORED

MARKET = sbag.load("example-4.2")
FILL = {"p": 1, "p_recapture": 0}
JUNK = [None, 3, 2.5, "example-4.2", b"x", ["u1"], [[1]], {1: 2}, object(), MARKET, np.ones((2, 2))]
CALLS = {
    "commitment": {"instance": MARKET},
    "from_arrays": {"p": [[1]], "p_recapture": [[0]]},
    "fit": {"instance": MARKET, "plays": [("u1", "u2")]},
    "link": {"instance": MARKET},
    "payoff_tables": {"instance": MARKET},
    "plot": {"instance": MARKET},
    "report": {"instance": MARKET},
    "verdict": {"instance": MARKET, "strategy": "u1"},
    "evaluate": {"instance": MARKET, "strategy": "u1"},
    "from_dict": {"document": sbag.to_dict(MARKET)},
    "from_frame": {"frame": pd.DataFrame({"medium": ["a"], "customer": ["b"]}), **FILL},
    "from_networkx": {"graph": nx.DiGraph([("a", "b")]), **FILL},
    "generate": {"family": "typical", "media": 3, "customers": 3},
    "load": {"source": "survey.csv", **FILL},
    "load_result": {"path": STORED / "result.json"},
    "run_experiment": {"graph": MARKET, "draws": 1, "leader_budgets": [1]},
    "sample_names": {},
    "game_names": {},
    "sweep": {"source": MARKET},
    "counterexample": {"solver": "exact", "tries": 1, "time_limit": 0.05},
    "table_game": {"leader": [[1]], "follower": [[2]]},
    "security_game": dict.fromkeys(PAYOFF_FIELDS, (1,)),
    "with_prices": {"market": MARKET, "prices": {}, "leader_money": 1, "follower_money": 1},
    "with_types": {"types": {"only": (1, MARKET)}},
    "save": {"instance": MARKET, "path": "x.json"},
    "solve": {"instance": MARKET},
    "to_dict": {"instance": MARKET},
}


@pytest.mark.parametrize("name", [name for name in sbag.__all__ if name.islower()])
def test_any_argument_may_be_junk(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "survey.csv").write_text("id,town,TV,Web\n1,York,x,\n2,York,x,x\n")
    function = getattr(sbag, name)
    assert pickle.loads(pickle.dumps(function)) is function
    function(**CALLS[name])
    parameters = [p for p in inspect.signature(function).parameters if p != "options"]
    if name in ("load", "from_frame", "from_networkx"):
        parameters += ImportOptions.__dataclass_fields__
    escaped = []
    for parameter in parameters:
        for junk in JUNK:
            try:
                with suppress(sbag.SbagError):
                    function(**CALLS[name] | {parameter: junk})
            except Exception as error:
                escaped.append((parameter, type(junk).__name__, type(error).__name__))
    assert escaped == []


def test_the_message_says_what_is_wanted():
    with pytest.raises(sbag.SbagError, match=r"instance must be a market or a game, as sbag\.load"):
        sbag.solve("example-4.2")
    with pytest.raises(sbag.SbagError, match=r"strategy must be text .* not \['u1'\]"):
        sbag.evaluate(MARKET, ["u1"])
