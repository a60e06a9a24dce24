# What this floor offers to the pages and the commands.

from .common.entry import SECONDS_FOR_OPTIMUM as SECONDS_FOR_OPTIMUM
from .common.entry import Solver as Solver
from .common.entry import SolverOption as SolverOption
from .common.run import MOST_BARS as MOST_BARS
from .follower.rounding import unrounded as unrounded
from .games.playing import as_asked as as_asked
from .games.runner import GAME_SOLVERS as GAME_SOLVERS
from .rational.proof import Proof as Proof
from .rational.proof import best_case as best_case
from .registry import SOLVERS as SOLVERS
from .registry import find_solver as find_solver
from .runner import evaluate as evaluate
from .runner import solve as solve
