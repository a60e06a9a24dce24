"""The public API, with its arguments checked. `sbag_core` hands out these names."""

from sbag_core import api
from sbag_core.analysis.experiments import generators, table1
from sbag_core.arguments import MARKET, NETWORK, checked
from sbag_core.files import arrays, json_format
from sbag_core.files.json_format import from_dict as from_dict
from sbag_core.files.samples import sample_names as sample_names
from sbag_core.model.errors import Refusal as Refusal
from sbag_core.model.errors import SbagError as SbagError
from sbag_core.model.instance import Instance as Instance
from sbag_core.model.solution import Solution as Solution
from sbag_core.solvers import runner
from sbag_core.views.notebook import functions

commitment = checked(functions.commitment)
evaluate = checked(runner.evaluate)
from_arrays = checked(arrays.from_arrays)
from_frame = checked(api.from_frame)
from_networkx = checked(api.from_networkx, graph=NETWORK)
generate = checked(generators.generate)
link = checked(functions.link)
load = checked(api.load)
load_result = checked(api.load_result)
payoff_tables = checked(functions.payoff_tables)
plot = checked(functions.plot)
report = checked(functions.report)
run_experiment = checked(table1.run_experiment, graph=MARKET)
save = checked(api.save)
solve = checked(runner.solve)
to_dict = checked(json_format.to_dict)
verdict = checked(functions.verdict)
