"""The solvers of a study: ours by name, and a user's own as functions."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import partial
from types import CodeType
from typing import TypeAlias

from sbag_core.model.errors import SbagError
from sbag_core.model.wording import quote
from sbag_core.solvers.own import OwnSolver, name_of
from sbag_core.solvers.registry import find_solver

Lineup: TypeAlias = Mapping[str, str | OwnSolver]
"""Each column's name, and its solver."""

_OTHER_COLUMNS = ("p_recapture", "leader_budget", "draw")


def read_lineup(solvers: Iterable[str | OwnSolver]) -> Lineup:
    lineup: dict[str, str | OwnSolver] = {}
    for solver in solvers:
        if isinstance(solver, str):
            lineup[find_solver(solver).name] = solver
        elif callable(solver):
            name, count = name_of(solver), 1
            while name in lineup or name in _OTHER_COLUMNS:
                count += 1
                name = f"{name_of(solver)} {count}"
            lineup[name] = solver
        else:
            raise SbagError(f"A solver is a name or a function, not {quote(solver)}.")
    if not lineup:
        raise SbagError("An experiment needs at least one solver.")
    return lineup


def _essence(part: object) -> object:
    """What of a function, or of a value in it, is the same in every run of Python."""
    if isinstance(part, CodeType):
        return [part.co_code, part.co_names, _essence(part.co_consts)]
    if isinstance(part, partial):
        return _essence((part.func, part.args, *sorted(part.keywords.items())))
    if isinstance(part, tuple):
        return list(map(_essence, part))
    if isinstance(part, frozenset):
        return sorted(map(repr, part))
    if callable(part):
        defaults = getattr(part, "__defaults__", None)
        return _essence((getattr(part, "__code__", None), defaults))
    return part if isinstance(part, str | int | float) else None


def lineup_identity(identity: str, lineup: Lineup) -> str:
    """With each function's code in it, so that an edited one does not resume from old results."""
    whole = repr([identity, _essence(tuple(lineup.items()))])
    return hashlib.sha256(whole.encode()).hexdigest()[:32]
