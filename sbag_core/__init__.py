"""The Stackelberg budget allocation game. What is exported here is the public API."""

from sbag_core.api import (
    commitment,
    counterexample,
    evaluate,
    fit,
    from_arrays,
    from_frame,
    from_networkx,
    generate,
    link,
    load,
    load_result,
    payoff_tables,
    plot,
    report,
    run_experiment,
    save,
    security_game,
    solve,
    sweep,
    table_game,
    to_dict,
    verdict,
    with_prices,
    with_types,
)
from sbag_core.files.native.game_json import from_dict
from sbag_core.files.native.samples import game_names, sample_names
from sbag_core.model.basics.errors import ReadingWarning, Refusal, SbagError
from sbag_core.model.games.security import SecurityGame
from sbag_core.model.games.table import TableGame
from sbag_core.model.market.instance import Instance
from sbag_core.model.solution import Solution

GameSolution = Solution
"""Every game has the one Solution. The manual of an earlier release also shows this name."""

__all__ = [
    "GameSolution",
    "Instance",
    "ReadingWarning",
    "Refusal",
    "SbagError",
    "SecurityGame",
    "Solution",
    "TableGame",
    "commitment",
    "counterexample",
    "evaluate",
    "fit",
    "from_arrays",
    "from_dict",
    "from_frame",
    "from_networkx",
    "game_names",
    "generate",
    "link",
    "load",
    "load_result",
    "payoff_tables",
    "plot",
    "report",
    "run_experiment",
    "sample_names",
    "save",
    "security_game",
    "solve",
    "sweep",
    "table_game",
    "to_dict",
    "verdict",
    "with_prices",
    "with_types",
]
