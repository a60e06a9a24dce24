"""A market as a reader understood it, and the steps from there to an Instance."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from sbag_core.files.escape import read_cell
from sbag_core.files.grids import delimited
from sbag_core.files.importing.asking import merges_look_alikes
from sbag_core.files.importing.draft import Draft
from sbag_core.files.importing.fates import ASKED
from sbag_core.files.importing.options import CHANCES, ImportOptions, expand
from sbag_core.files.native.json_format import SETTINGS
from sbag_core.files.storage.text import decode
from sbag_core.files.vocabulary import folded
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Flags, Ints, parse_count
from sbag_core.model.basics.wording import counted, joined, quote, some, suggest
from sbag_core.model.market.instance import Customer, EdgeTable, Instance, Medium, shape_of
from sbag_core.model.market.spread import Spread

_MOST_MEDIA_NAMED = 20


@dataclass
class MarketDraft(Draft):
    """A market whose edges may still repeat, or lack probabilities."""

    media: list[Medium]
    customers: list[Customer]
    table: EdgeTable
    settings: dict[str, Any] = field(default_factory=dict)
    rows: Ints | None = None
    """The file's row for each edge, from 1; shape (edges,)."""

    @classmethod
    def of(cls, instance: Instance, kind: str) -> "MarketDraft":
        settings = {key: getattr(instance, key) for key in SETTINGS}
        return cls(kind, list(instance.media), list(instance.customers), instance.table, settings)

    def outcome(self) -> tuple[str, str]:
        names = some((medium.name for medium in self.media), _MOST_MEDIA_NAMED)
        shape = shape_of(len(self.media), len(self.customers), len(self.table))
        return shape, f"media are {names or 'none'}"

    def lacking(self) -> list[str]:
        return [k for k in CHANCES if np.isnan(getattr(self.table, k).floats).any()]

    def was_saved(self) -> bool:
        """Return whether SBAG saved it, as only then a file holds budgets."""
        return "leader_budget" in self.settings

    def is_whole(self) -> bool:
        return self.was_saved() and not (self.lacking() or self.notes or self.warnings())

    def edge_name(self, edge: int) -> str:
        medium = self.media[self.table.medium[edge]]
        customer = self.customers[self.table.customer[edge]]
        place = "" if self.rows is None else f" (row {self.rows[edge]:,})"
        return f"{quote(medium.name)} to {quote(customer.name)}{place}"

    def keep_edges(self, edges: Ints, fate: str) -> None:
        """Go on with these edges only. A row that loses its last edge gets this fate."""
        self.table = self.table.take(edges)
        if self.rows is not None and self.fates:
            self.fates.mark(self.rows[~np.isin(self.rows, self.rows[edges])], fate)
            self.rows = self.rows[edges]

    def adjust(self, options: ImportOptions, file_name: str = "") -> None:
        if options.guards is not None:
            raise SbagError("--guards is for a security game, and this is a market.")
        if not self.was_saved() and not self.settings.get("name"):
            self.settings["name"] = file_name
        if not self.was_saved() or self.cautions:
            _merge_look_alikes(self, options.look_alikes)
        if options.swap:
            _swap(self)
        _merge_repeats(self)
        titles = _read_titles(options.titles) if options.titles else {}
        if options.media is not None:
            _keep_media(self, _listed_media(self, options.media, titles))
        if options.top_media is not None:
            top = parse_count(options.top_media, "The number of top media")
            degrees = np.bincount(self.table.medium, minlength=len(self.media))
            if top < len(degrees):
                _keep_media(self, np.argsort(-degrees, kind="stable")[:top])
        if titles:
            found = sum(medium.name in titles for medium in self.media)
            self.notes.append(f"Found titles for {found:,} of {len(self.media):,} media.")
            names = told_apart({m.name: titles.get(m.name) or m.name for m in self.media})
            self.media = [m._replace(name=name) for m, name in zip(self.media, names, strict=True)]
        for key in CHANCES:
            gaps = np.isnan(getattr(self.table, key).floats)
            # A file without any such value is no surprise. One with a few gaps may well be.
            if (spec := getattr(options, key)) is not None and gaps.any() and not gaps.all():
                self.cautions.append(f"{self._lack(key, gaps)} It was filled in with {spec}.")

    def _lack(self, key: str, gaps: Flags) -> str:
        count, first = counted(int(gaps.sum()), "edge"), self.edge_name(int(gaps.argmax()))
        return f"The file gives no {key} for {count}, first {first}."

    def complete(self, options: ImportOptions) -> Instance:
        table, settings = self.table, dict(self.settings)
        random = np.random.default_rng(parse_count(options.seed, "The seed"))
        for key, stream in zip(CHANCES, random.spawn(2), strict=True):
            column, spec = getattr(table, key), getattr(options, key)
            spread = None if spec is None else Spread.parse(spec, key)
            if not (gaps := np.isnan(column.floats)).any():
                continue
            if spread is None:
                unsaid = [k for k in self.lacking() if getattr(options, k) is None]
                wanted = joined([f"{k} (--{k.replace('_', '-')})" for k in unsaid])
                raise SbagError(f"{self._lack(key, gaps)} Give 0.3 or 0..0.2, say, for {wanted}.")
            table = replace(table, **{key: column.filled(spread.draw(len(table), stream))})
            is_one = spread.low == spread.high
            how = f"set to {spec}" if is_one else f"drawn from {spec} (seed {options.seed})"
            filled = f"{key} was {how} on {counted(int(gaps.sum()), 'edge')}."
            settings["description"] = f"{settings.get('description', '')} {filled}".strip()
        instance = Instance(tuple(self.media), tuple(self.customers), table, **settings)
        return instance.with_budgets(options.leader_budget, options.follower_budget)


def _swap(draft: MarketDraft) -> None:
    if any(m.category for m in draft.media) or any(c.size != 1 for c in draft.customers):
        draft.cautions.append("Sizes, categories and caps were dropped: they belong to one side.")
    draft.media, draft.customers = (
        [Medium(node.name, None, node.position) for node in draft.customers],
        [Customer(node.name, 1, node.position) for node in draft.media],
    )
    draft.table = replace(draft.table, medium=draft.table.customer, customer=draft.table.medium)
    _forget_media(draft)
    draft.notes.append("Then the two sides were swapped.")


def _forget_media(draft: MarketDraft) -> None:
    """Drop the settings that speak of media that are gone."""
    draft.settings.pop("published_strategy", None)
    left = {medium.category for medium in draft.media}
    for key in ("leader_caps", "follower_caps"):
        caps = draft.settings.get(key, {})
        draft.settings[key] = {category: caps[category] for category in caps if category in left}


def _merge_repeats(draft: MarketDraft) -> None:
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
    if draft.fates is None:
        draft.cautions.append(f"Merged {counted(len(pairs) - len(firsts), 'repeated edge')}.")
    draft.keep_edges(np.sort(firsts), "a repeat of an earlier edge")


def _listed_media(
    draft: MarketDraft, wanted: str | Sequence[str | int], by_id: Mapping[str, str]
) -> Ints:
    places = {medium.name: place for place, medium in enumerate(draft.media)}
    places = {title: places[key] for key, title in by_id.items() if key in places} | places
    names = expand(wanted, places)
    for name in names:
        if name not in places:
            raise SbagError(f"The file has no medium {quote(name)}.{suggest(name, places)}")
    return pd.unique(np.array([places[name] for name in names], dtype=np.intp))


def _keep_media(draft: MarketDraft, kept: Ints) -> None:
    """Keep the media at these places. A customer goes if it loses its last edge."""
    before = draft.outcome()[0]
    stays = np.bincount(draft.table.customer, minlength=len(draft.customers)) == 0
    # Each medium's new place, or -1 if it goes.
    numbers = np.full(len(draft.media), -1)
    numbers[kept] = np.arange(len(kept))
    draft.keep_edges(np.flatnonzero(numbers[draft.table.medium] >= 0), ASKED)
    stays[draft.table.customer] = True
    customers = (np.cumsum(stays) - 1)[draft.table.customer]
    draft.table = replace(draft.table, medium=numbers[draft.table.medium], customer=customers)
    draft.media = [draft.media[place] for place in kept.tolist()]
    draft.customers = [draft.customers[place] for place in np.flatnonzero(stays).tolist()]
    _forget_media(draft)
    draft.notes.append(f"With all its media, the file has {before}.")


def _read_titles(data: bytes) -> dict[str, str]:
    """Return each film's title by its id, from MovieLens's u.item, movies.dat or movies.csv."""
    try:
        text = decode(data, [])
        if re.match(r"\s*\d+::", text):
            text = text.replace("::", "\t")
        # The mark after the first id, since the genres hold bars and the titles commas.
        mark = re.search(r"(?m)^\d+([\t|,;])", text)
        grid = delimited.split(text, mark[1] if mark else None)
        if grid.width < 2:
            raise SbagError("It needs two columns: the id, then the title.")
    except SbagError as error:
        raise SbagError(f"The titles file: {error}") from None
    return {read_cell(row[0]): read_cell(row[1]) for row in grid.rows() if len(row) > 1}


def told_apart(names: Mapping[Any, str]) -> list[str]:
    """Return the name of each id. One that several share gets the id in brackets after it."""
    uses = Counter(names.values())
    return [name if uses[name] == 1 else f"{name} [{key}]" for key, name in names.items()]


def _merge_look_alikes(draft: MarketDraft, said: str | None) -> None:
    """Ask about names such as RADIO and Radio. If they are the same, the first spelling stays."""

    def spellings(what: str, names: list[str]) -> list[str]:
        firsts: dict[str, str] = {}
        spelt = [firsts.setdefault(folded(name), name) for name in names]
        alike = [n for pair in zip(spelt, names, strict=True) if len(set(pair)) > 1 for n in pair]
        return spelt if alike and merges_look_alikes(what, dict.fromkeys(alike), said) else names

    if any(medium.category for medium in draft.media):
        spelt = spellings("categories", [medium.category or "" for medium in draft.media])
        draft.media = [
            m._replace(category=c or None) for m, c in zip(draft.media, spelt, strict=True)
        ]
    # Each of a survey's rows is another respondent, whatever its id.
    sides = {"medium": "media"} | ({} if draft.kind == "a survey" else {"customer": "customers"})
    for side, what in sides.items():
        nodes = {node.name: node for node in getattr(draft, what)}
        if (spelt := spellings(what, list(nodes))) != list(nodes):
            for node, first in zip(nodes.values(), spelt, strict=True):
                if node[1] != nodes[first][1]:
                    raise SbagError(
                        f"{quote(node.name)} has another {node._fields[1]} than {quote(first)}."
                    )
            places, names = pd.factorize(np.array(spelt, dtype=object))
            setattr(draft, what, [nodes[name] for name in names])
            draft.table = replace(draft.table, **{side: places[getattr(draft.table, side)]})
