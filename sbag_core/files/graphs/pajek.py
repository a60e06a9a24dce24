"""Two-mode Pajek networks. networkx reads neither the two-mode line nor unnamed vertices."""

import re

import networkx as nx

from sbag_core.files import limits
from sbag_core.files.graphs import graph
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import parse_count, parse_number
from sbag_core.model.basics.wording import quote


def read(text: str, options: ImportOptions) -> MarketDraft:
    limits.check(text.count("\n"), limits.MOST_FILE_ROWS, "rows")
    network: nx.MultiGraph[int] = nx.MultiGraph()
    section, first_mode, matrix_row = "", 0, 0

    def vertex(word: str, where: str) -> int:
        number = parse_count(word, f"{where}, a vertex")
        if number not in network:
            raise SbagError(f"{where}: vertex {number} is not among the {len(network):,} declared.")
        return number

    for number, line in enumerate(text.splitlines(), 1):
        words, where = re.findall(r'"[^"]*"|\S+', line), f"Line {number:,}"
        if not words or words[0].startswith("%"):
            continue
        # '2: 1 3' is an edge of relation 2. A market has one relation, so all count alike.
        if section != "*vertices" and (numbered := re.match(r"\s*(\d+)\s*:(?=\s*\d)", line)):
            words = line[numbered.end() :].split()
        if words[0].startswith("*"):
            section, matrix_row = words[0].lower().partition(":")[0], 0
            if section in ("*partition", "*vector", "*permutation") or (
                section == "*vertices" and network
            ):
                break
            if section == "*vertices":
                total, first_mode = (parse_count(word, where) for word in [*words[1:], 0, 0][:2])
                limits.check_declared(total, text)
                _declare(network, total, first_mode, where)
        elif section == "*vertices":
            network.nodes[vertex(words[0], where)]["label"] = "".join(words[1:2]).strip('"')
        elif section in ("*edges", "*arcs") and len(words) > 1:
            weight = {"weight": words[2]} if len(words) > 2 else {}
            network.add_edges_from([(vertex(words[0], where), vertex(words[1], where), weight)])
        elif section in ("*edgeslist", "*arcslist"):
            network.add_edges_from((vertex(words[0], where), vertex(w, where)) for w in words[1:])
        elif section == "*matrix":
            matrix_row += 1
            for column, word in enumerate(words, first_mode + 1):
                if parse_number(word, where):
                    network.add_edge(
                        vertex(str(matrix_row), where), vertex(str(column), where), weight=word
                    )
        elif section not in ("", "*network"):
            raise SbagError(f"{where}: cannot read {quote(line)} under {quote(section)}.")
    if not network:
        raise SbagError("The Pajek file declares no vertices (*Vertices).")
    draft = graph.read(network, options, "a Pajek network")
    if len(set(re.findall(r"(?m)^\s*(?:\*\w+\s*:\s*(\d+)|(\d+)\s*:)", text))) > 1:
        draft.notes.append("The edges of all relations were taken together.")
    return draft


def _declare(network: "nx.MultiGraph[int]", total: int, first_mode: int, where: str) -> None:
    if first_mode > total:
        raise SbagError(f"{where}: the first mode has more vertices than the whole network.")
    for node in range(1, total + 1):
        network.add_node(node)
        if first_mode:
            network.nodes[node]["mode"] = 1 if node <= first_mode else 2
