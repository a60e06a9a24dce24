"""How a pretend class answers. It is for rehearsal, and is no model of real students."""

import math
import random
from fractions import Fraction

from sbag_core.model.strategy import ExactMix
from sbag_core.teaching.room.rounds import AnyRound, Follow, Lead, Player

SIZE = 24
_AT_THE_OPTIMUM = 0.3
"""The share of leaders who copy the optimum, once they have seen it."""
_SHARPNESS = 25
"""The larger this is, the more rarely a follower picks a reply that is behind."""


def answer(current: AnyRound, player: Player, dice: random.Random) -> None:
    if isinstance(current, Lead):
        current.commit(player, _mix(current, dice))
    elif isinstance(current, Follow):
        gaps = [reply.behind for reply in current.deal(player).offered]
        odds = [math.exp(-_SHARPNESS * gap / (max(gaps) or 1)) for gap in gaps]
        current.answer(player, dice.choices(range(len(gaps)), odds)[0])
    else:
        current.answer(player, dice.randrange(len(current.choices)))


def _mix(lead: Lead, dice: random.Random) -> ExactMix:
    """Return a mix in hundredths: anywhere at first, and nearer the optimum in a later round."""
    optimum = lead.game.optimum
    if lead.earlier and dice.random() < _AT_THE_OPTIMUM:
        return optimum
    pull = 0.7 if lead.earlier else 0.0
    draws = [dice.expovariate(1) for _ in lead.sets]
    # In a security game no target takes more than one guard, and the last set has the idle ones.
    guards = lead.game.board.data.get("guards", 1)
    mix: ExactMix = {}
    for chosen, draw in zip(lead.sets[:-1], draws, strict=False):
        weight = pull * optimum.get(chosen, 0) + (1 - pull) * draw / sum(draws)
        mix[chosen] = Fraction(min(int(100 * guards * weight), 100), 100 * guards)
    return mix | {lead.sets[-1]: 1 - sum(mix.values(), Fraction(0))}
