"""A market as a reader understood it, and the steps from there to an Instance."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from sbag_core.files.importing.asking import TableView
from sbag_core.files.importing.options import CHANCES, ImportOptions, expand
from sbag_core.files.vocabulary import folded
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Ints, parse_count
from sbag_core.model.basics.wording import counted, quote, some, suggest
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium, shape_of
from sbag_core.model.market.spread import Spread

SETTINGS = (
    "name",
    "description",
    "leader_budget",
    "follower_budget",
    "leader_caps",
    "follower_caps",
    "published_strategy",
)


@dataclass
class Draft:
    """Edges may still repeat, or lack probabilities."""

    kind: str
    media: list[Medium]
    customers: list[Customer]
    table: EdgeTable
    notes: list[str] = field(default_factory=list)
    """How the file was understood."""
    settings: dict[str, Any] = field(default_factory=dict)
    rows: Ints | None = None
    """The file's row for each edge, from 1; shape (edges,)."""
    view: TableView | None = None
    """The table that it was read from, for a user who wants to check or correct the reading."""
    titles: Mapping[str, str] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)
    """Where the market differs from the file, such as rows that were left out."""

    @classmethod
    def of(cls, instance: Instance, kind: str) -> "Draft":
        settings = {key: getattr(instance, key) for key in SETTINGS}
        return cls(
            kind, list(instance.media), list(instance.customers), instance.table, [], settings
        )

    def summary(self) -> list[str]:
        """Sentences that describe the reading. Show `warnings` beside them."""
        shape = shape_of(len(self.media), len(self.customers), len(self.table))
        return [f"Read as {self.kind}: {shape}.", *self.notes]

    def warnings(self) -> list[str]:
        """Sentences on what was left out, merged or filled in, which the user should know."""
        return list(self.cautions)

    def lacking(self) -> list[str]:
        """Which of p and p_recapture some edge lacks."""
        return [k for k in CHANCES if np.isnan(getattr(self.table, k).floats).any()]

    def edge_name(self, edge: int) -> str:
        medium, customer = (
            self.media[self.table.medium[edge]],
            self.customers[self.table.customer[edge]],
        )
        place = "" if self.rows is None else f" (row {self.rows[edge]:,})"
        return f"{quote(medium.name)} to {quote(customer.name)}{place}"

    def keep_edges(self, edges: Ints) -> None:
        self.table = self.table.take(edges)
        self.rows = None if self.rows is None else self.rows[edges]


def select_media(draft: Draft, options: ImportOptions) -> Draft:
    """Swap the sides, merge repeats, keep the wanted media and give them their titles."""
    if options.swap:
        _swap(draft)
    _merge_repeats(draft)
    if options.media is not None:
        _keep_media(draft, _listed_media(draft, options.media))
    if options.top_media is not None:
        top = parse_count(options.top_media, "The number of top media")
        degrees = np.bincount(draft.table.medium, minlength=len(draft.media))
        if top < len(degrees):
            _keep_media(draft, np.argsort(-degrees, kind="stable")[:top])
    if draft.titles:
        _entitle(draft)
    _note_lookalikes(draft)
    for key in CHANCES:
        gaps = np.flatnonzero(np.isnan(getattr(draft.table, key).floats))
        # A file without any such value is no surprise. One with a few gaps may well be.
        if getattr(options, key) is not None and 0 < len(gaps) < len(draft.table):
            draft.cautions.append(
                f"The file gives no {key} for {counted(len(gaps), 'edge')}, first "
                f"{draft.edge_name(gaps[0])}. It was filled in with {getattr(options, key)}."
            )
    return draft


def complete(draft: Draft, options: ImportOptions) -> Instance:
    """Fill in the probabilities that the file lacks, as the options say and never otherwise."""
    table, settings = draft.table, dict(draft.settings)
    random = np.random.default_rng(parse_count(options.seed, "The seed"))
    filled = []
    for key, stream in zip(CHANCES, random.spawn(2), strict=True):
        column, spec = getattr(table, key), getattr(options, key)
        spread = None if spec is None else Spread.parse(spec, key)
        gaps = np.flatnonzero(np.isnan(column.floats))
        if not len(gaps):
            continue
        if spread is None:
            message = (
                f"The file gives no {key} for {counted(len(gaps), 'edge')}, first "
                f"{draft.edge_name(gaps[0])}. Say what to use, such as 0.3 or 0..0.2 "
                f"(--{key.replace('_', '-')})."
            )
            if key == "p" and options.p_recapture is None and "p_recapture" in draft.lacking():
                message += " Do the same for p_recapture (--p-recapture)."
            raise SbagError(message)
        table = replace(table, **{key: column.filled(spread.draw(len(table), stream))})
        how = (
            f"set to {spec}"
            if spread.low == spread.high
            else f"drawn from {spec} (seed {options.seed})"
        )
        filled.append(f"{key} was {how} on {counted(len(gaps), 'edge')}.")
    if filled:
        settings["description"] = " ".join([settings.get("description", ""), *filled]).strip()
    instance = Instance(tuple(draft.media), tuple(draft.customers), table, **settings)
    return instance.with_budgets(options.leader_budget, options.follower_budget)


def _swap(draft: Draft) -> None:
    if any(m.category for m in draft.media) or any(c.size != 1 for c in draft.customers):
        draft.cautions.append("Sizes, categories and caps were dropped: they belong to one side.")
    draft.media, draft.customers = (
        [Medium(node.name, None, node.position) for node in draft.customers],
        [Customer(node.name, 1, node.position) for node in draft.media],
    )
    draft.table = replace(draft.table, medium=draft.table.customer, customer=draft.table.medium)
    _forget_media(draft)
    draft.notes.append("Then the two sides were swapped.")


def _forget_media(draft: Draft) -> None:
    """Drop the settings that speak of media that are gone."""
    draft.settings.pop("published_strategy", None)
    left = {medium.category for medium in draft.media}
    for key in ("leader_caps", "follower_caps"):
        draft.settings[key] = {
            c: cap for c, cap in draft.settings.get(key, {}).items() if c in left
        }


def _merge_repeats(draft: Draft) -> None:
    pairs = draft.table.medium * len(draft.customers) + draft.table.customer
    ordered = np.sort(pairs.astype(np.min_scalar_type(pairs.max(initial=0))))
    if (ordered[1:] != ordered[:-1]).all():
        return
    # `firsts` holds each distinct pair's first edge, and `group` each edge's distinct pair.
    _, firsts, group = np.unique(pairs, return_index=True, return_inverse=True)
    for key in CHANCES:
        values = getattr(draft.table, key).floats
        clash = np.flatnonzero(~np.isclose(values, values[firsts[group]], 0, 0, equal_nan=True))
        if len(clash):
            first = "" if draft.rows is None else f" in row {draft.rows[firsts[group[clash[0]]]]:,}"
            raise SbagError(
                f"The edge {draft.edge_name(clash[0])} is repeated, with another {key}{first}."
            )
    draft.cautions.append(f"Merged {counted(len(pairs) - len(firsts), 'repeat')} of the same edge.")
    draft.keep_edges(np.sort(firsts))


def _listed_media(draft: Draft, wanted: str | Sequence[str | int]) -> Ints:
    places = {medium.name: place for place, medium in enumerate(draft.media)}
    places = {title: places[key] for key, title in draft.titles.items() if key in places} | places
    names = expand(wanted, places)
    for name in names:
        if name not in places:
            raise SbagError(f"The file has no medium {quote(name)}.{suggest(name, places)}")
    return pd.unique(np.array([places[name] for name in names], dtype=np.intp))


def _keep_media(draft: Draft, kept: Ints) -> None:
    """`kept` holds the places of the media that stay. Customers go if they lose their last edge."""
    media, customers, edges = len(draft.media), len(draft.customers), len(draft.table)
    stays = np.bincount(draft.table.customer, minlength=len(draft.customers)) == 0
    # Each medium's new place, or -1 if it goes.
    numbers = np.full(len(draft.media), -1)
    numbers[kept] = np.arange(len(kept))
    draft.keep_edges(np.flatnonzero(numbers[draft.table.medium] >= 0))
    stays[draft.table.customer] = True
    draft.table = replace(
        draft.table,
        medium=numbers[draft.table.medium],
        customer=(np.cumsum(stays) - 1)[draft.table.customer],
    )
    draft.media = [draft.media[place] for place in kept.tolist()]
    draft.customers = [draft.customers[place] for place in np.flatnonzero(stays).tolist()]
    _forget_media(draft)
    lost = shape_of(media - len(kept), customers - len(draft.customers), edges - len(draft.table))
    draft.notes.append(f"Dropped with the other media: {lost}.")


def _entitle(draft: Draft) -> None:
    titles = [draft.titles.get(medium.name) or medium.name for medium in draft.media]
    uses = Counter(titles)
    found = sum(medium.name in draft.titles for medium in draft.media)
    draft.media = [
        medium._replace(name=title if uses[title] == 1 else f"{title} [{medium.name}]")
        for medium, title in zip(draft.media, titles, strict=True)
    ]
    draft.notes.append(f"Found titles for {found:,} of {len(titles):,} media.")


def _note_lookalikes(draft: Draft) -> None:
    """'Daily' and 'DAILY.' may be one thing or two, so they stay two and the user is told."""
    for what, names in (
        ("media", [medium.name for medium in draft.media]),
        ("customers", [customer.name for customer in draft.customers]),
        ("categories", sorted({medium.category for medium in draft.media if medium.category})),
    ):
        keys = list(map(folded, names))
        if len(uses := Counter(keys)) < len(names):
            alike = some(name for name, key in zip(names, keys, strict=True) if uses[key] > 1)
            draft.cautions.append(f"Kept as different {what}, though they look alike: {alike}.")
