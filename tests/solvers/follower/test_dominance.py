import random
from fractions import Fraction

import sbag_core as sbag
from sbag_core.model.market.arrays import MarketArrays
from sbag_core.solvers.follower.dominance import contenders, gain_range
from tests.games import FULL, small_game
from tests.reference import Reference


def test_what_a_medium_adds_stays_in_its_range_and_no_near_best_reply_is_ruled_out():
    ruled_out = 0
    for seed in range(1000 if FULL else 120):
        document = small_game(seed)
        reference, game = Reference(document), MarketArrays.of(sbag.from_dict(document))
        if not game.follower.rank:
            continue
        names, slack = game.instance.media_names, random.Random(seed).choice([0, 0.02])
        kept = set(game.instance.names(tuple(contenders(game, slack))))
        least, most = gain_range(game)
        for chosen in reference.choices("leader"):
            # g is linear in the mix, so what holds for every set holds for every strategy.
            g = {y: reference.payoffs({chosen: 1}, y)[1] for y in reference.choices("follower")}
            for reply, payoff in g.items():
                for name in reply:
                    added = (payoff - g[tuple(u for u in reply if u != name)]) / game.exact_total
                    place = names.index(name)
                    assert least[place] - 1e-12 <= added <= most[place] + 1e-12
                if len(reply) == game.follower.rank and not set(reply) <= kept:
                    ruled_out += 1
                    assert max(g.values()) - payoff > Fraction(slack) * game.exact_total
    assert ruled_out > 200
