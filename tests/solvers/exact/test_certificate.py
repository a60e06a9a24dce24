import numpy as np
import pytest

import sbag_core as sbag
from sbag_core.model.market.arrays import MarketArrays, missed_by_each
from sbag_core.model.market.linear import LinearPayoffs
from sbag_core.solvers.common.run import MarketRun
from sbag_core.solvers.exact.certificate import DualCertificate
from sbag_core.solvers.exact.reply_bounds import QuickBound
from sbag_core.solvers.search.bounds import CoverageBounds
from tests.games import FULL, small_game
from tests.reference import Reference, maximise


@pytest.mark.parametrize("seed", range(600 if FULL else 60))
def test_any_multipliers_bound_every_reply(seed):
    document, rng = small_game(seed), np.random.default_rng(seed)
    reference, game = Reference(document), MarketArrays.of(sbag.from_dict(document))
    sets = reference.choices("leader")
    table = [[reference.payoffs({s: 1}, y) for s in sets] for y in reference.choices("follower")]
    payoffs = LinearPayoffs.of(game, game.follower.sets())
    multipliers = rng.exponential(2, len(table)) * (rng.random(len(table)) < 0.3)
    certificate = DualCertificate.of(multipliers, payoffs.follower_slope, payoffs.follower_constant)
    weights, offsets = certificate.weights(payoffs), certificate.offsets(payoffs)
    searched = offsets + (weights @ (1 - missed_by_each(game.p, game.leader.sets())).T).max(axis=1)
    quick = offsets + QuickBound(game, MarketRun(game), CoverageBounds(game.p))(weights)
    assert (searched <= quick + 1e-12).all()
    for row, bound in zip(table, searched, strict=True):
        leads = [[g - h for (_, g), (_, h) in zip(row, other, strict=True)] for other in table]
        value = maximise([f for f, _ in row], leads)
        assert value is None or value / game.exact_total <= bound + 1e-12
