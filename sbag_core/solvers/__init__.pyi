# What this floor offers to the pages and the commands.

from .common.entry import SECONDS_FOR_OPTIMUM as SECONDS_FOR_OPTIMUM
from .common.entry import Solver as Solver
from .common.entry import SolverOption as SolverOption
from .common.run import MOST_BARS as MOST_BARS
from .rational.proof import Proof as Proof
from .rational.proof import best_case as best_case
from .referees import referee_of as referee_of
from .referees.referee import MOST_RANKED as MOST_RANKED
from .referees.referee import Ranking as Ranking
from .registry import SOLVERS as SOLVERS
from .registry import find_solver as find_solver
from .runner import evaluate as evaluate
from .runner import solve as solve
from .runner import solvers_of as solvers_of
from .runner import with_temperature as with_temperature
