"""The working for a market that is too large to write out: its totals, and one customer's sums."""

from fractions import Fraction

import numpy as np

from sbag_core.model.basics.numbers import decimal
from sbag_core.model.basics.wording import brief
from sbag_core.model.market.instance import Instance, sizes_of
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import ExactMix, odds_of
from sbag_core.views.documents.blocks import Block, Heading, Table
from sbag_core.views.explain.number_style import NumberStyle
from sbag_core.views.explain.sentences import odds_words
from sbag_core.views.explain.sums import Sums
from sbag_core.views.explain.worked import PAYOFFS

_MOST_MEDIA = 20
_MOST_FACTORS = 16
"""With more media in all its sets, a customer's reach is not worked out set by set."""


def _market(instance: Instance, played: Solution) -> list[Block]:
    table, odds = instance.table, odds_of(instance.options, played.strategy)
    sizes = sizes_of(instance)[table.customer]
    audience, reach, steal = (
        np.bincount(table.medium, sizes * chance, len(instance.media))
        for chance in (1.0, table.p.floats, table.p_recapture.floats)
    )
    used = [
        (place, name)
        for place, name in enumerate(instance.media_names)
        if odds[name] or name in played.response
    ]
    used.sort(key=lambda medium: (medium[1] not in played.response, -odds[medium[1]]))
    rows = [
        [
            brief(name, 60),
            decimal(audience[place]),
            decimal(reach[place] / (audience[place] or 1), 3),
            decimal(steal[place] / (audience[place] or 1), 3),
            odds_words(odds[name] or 0.0),
            "yes" if name in played.response else "no",
        ]
        for place, name in used[:_MOST_MEDIA]
    ]
    caps = [
        f"The {player} may buy at most {cap} of the category {category}."
        for player, own in (("leader", instance.leader_caps), ("follower", instance.follower_caps))
        for category, cap in own.items()
    ]
    words = "These are the media that either player buys."
    if len(used) > _MOST_MEDIA:
        words = f"These are {_MOST_MEDIA} of the {len(used):,} media that either player buys."
    header = ["Medium", "Audience", "Mean p", "Mean p_recapture", "Leader buys", "Follower buys"]
    return [
        Heading("The market"),
        " ".join(filter(None, [*caps, words])),
        Table(header, rows),
    ]


def _one_customer(
    instance: Instance, mix: ExactMix, played: Solution, style: NumberStyle
) -> list[Block]:
    if not instance.customers:
        return []
    _, reached, _, recaptured, _ = played.customers.numbers.astype(float)
    customer = int(np.lexsort((reached, recaptured))[-1])
    sums, name = Sums(instance, mix, style), brief(instance.customer_names[customer])
    reach = sums.reach(customer)
    words = (
        f"The sums for the customer {name}, who is likeliest to be stolen. The others' are alike."
    )
    if not recaptured[customer]:
        words = f"The sums for the customer {name}. The others' are alike."
    return [
        Heading("One customer"),
        words,
        *(reach if sum(map(len, mix)) <= _MOST_FACTORS else reach[-1:]),
        *sums.contest(customer, instance.read_reply(played.response)),
    ]


def _totals(played: Solution, style: NumberStyle) -> list[Block]:
    reached, kept, stolen, fresh = (Fraction(total) for total in played.customers.totals())
    return [
        Heading("All customers"),
        "Each figure is an expected number of customers: those whom the leader reaches, those of "
        "them whom the follower steals, and those whom it wins fresh.",
        style.sum("The leader's value", "{} - {}", (reached, stolen), kept, "f = reached - stolen"),
        style.sum(
            "The follower's value", "{} + {}", (stolen, fresh), stolen + fresh, "g = stolen + fresh"
        ),
    ]


def summary(instance: Instance, mix: ExactMix, played: Solution, style: NumberStyle) -> list[Block]:
    """Return the working for `played`, whose strategy is `mix`."""
    return [
        *_market(instance, played),
        Heading("How the values are worked out"),
        *PAYOFFS,
        *_one_customer(instance, mix, played, style),
        *_totals(played, style if played.exact else NumberStyle(False)),
    ]
