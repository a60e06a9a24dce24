"""The Stackelberg budget allocation game. What is exported here is the public API.

It is loaded at first use, so that a worker or a command loads only the parts that it needs.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sbag_core.public import (
        Instance,
        Refusal,
        SbagError,
        Solution,
        commitment,
        evaluate,
        from_arrays,
        from_dict,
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
        sample_names,
        save,
        solve,
        to_dict,
        verdict,
    )

__all__ = [
    "Instance",
    "Refusal",
    "SbagError",
    "Solution",
    "commitment",
    "evaluate",
    "from_arrays",
    "from_dict",
    "from_frame",
    "from_networkx",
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
    "solve",
    "to_dict",
    "verdict",
]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from sbag_core import public

        globals().update({name: getattr(public, name) for name in __all__})
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
