"""What a market says about itself must stay true when it is edited."""

import re
from dataclasses import replace

from sbag_core.files.native.samples import sample, sample_names
from sbag_core.model.market.instance import Instance

# The sentences that the generator and the importer write about where the numbers came from.
_GENERATED = re.compile(r"Generated, not real data: seed .*? p_recapture from \S+\.(?!\S)")
_FILLED_IN = r"(?<!\S){} was (?:set to|drawn from) .{{1,80}}? on [\d,]+ edges?\."


def as_edited(before: Instance, after: Instance) -> Instance:
    """Return `after` without the claims that held only for `before`. A user's own words stay."""
    if after == before:
        return before
    name, description = after.name, after.description
    if name in (sample(own).name for own in sample_names()):
        name = name.partition(":")[0] + ", edited"
    if description in (sample(own).description for own in sample_names()):
        description = ""
    if after.table != before.table:
        description = _GENERATED.sub("Generated, not real data, and edited since.", description)
    for column in ("p", "p_recapture"):
        if getattr(after.table, column) != getattr(before.table, column):
            true = f"{column} was not in the file, and has been edited since it was filled in."
            description = re.sub(_FILLED_IN.format(column), true, description)
    return replace(after, name=name, description=description, published_strategy="")
