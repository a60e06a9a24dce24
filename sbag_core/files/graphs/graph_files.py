"""GraphML and GML, through networkx, and GEXF."""

import io
import re
import warnings
from typing import Any
from xml.etree import ElementTree

import networkx as nx

from sbag_core.files.escape import all_names, require_printable
from sbag_core.files.graphs import gexf, graph, matrix_market, pajek
from sbag_core.files.importing.market_draft import MarketDraft
from sbag_core.files.importing.options import ImportOptions
from sbag_core.model.basics.errors import Refusal, SbagError
from sbag_core.model.basics.wording import quote
from sbag_core.model.market.instance import Instance

_GML_TOKEN = re.compile(
    r'"[^"]*"|(?<=\s)(?:(?P<digits>[+-]?\d+)(?P<power>[eE][+-]?\d+)|(?P<missing>NaN))(?![\w.])'
)
_GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"


def _parse_gml(text: str) -> Any:
    def mended(token: re.Match[str]) -> str:
        """Return a number that networkx can read: it takes 1e-05 for 1 and a key called e."""
        if token["power"]:
            return f"{token['digits']}.0{token['power']}"
        return '""' if token["missing"] else token[0]

    text = re.sub(r"\bmultigraph\s+\d", "", _GML_TOKEN.sub(mended, text))
    # networkx refuses repeated edges unless the file says that it has them.
    text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    network = nx.parse_gml(text, label="id")
    _drop_groups(network, [node for node, data in network.nodes(data=True) if data.get("isGroup")])
    return network


def _drop_groups(network: Any, groups: list[Any]) -> None:
    """Remove yEd's group boxes, which are nodes in the file but not in the market."""
    for group in groups:
        if network.degree(group):
            name = quote(network.nodes[group].get("label") or group)
            raise SbagError(f"An edge ends at the group {name}. Join it to a node inside instead.")
    network.remove_nodes_from(groups)


def _parse_graphml(text: str) -> Any:
    if text.count("</graph>") < 2 and "<default" not in text and "foldertype" not in text:
        return nx.parse_graphml(text, force_multigraph=True)
    root = ElementTree.fromstring(text.replace("<graphml>", f'<graphml xmlns="{_GRAPHML[1:-1]}">'))
    # networkx passes over the default of a key for="all", and fails on an empty one.
    for_all = {}
    for key in root.findall(f"{_GRAPHML}key"):
        for default in key.findall(f"{_GRAPHML}default"):
            if not (default.text or "").strip():
                key.remove(default)
            elif key.get("for", "all") == "all":
                for_all[key.get("attr.name")] = default.text
    # It looks inside a node only if that is marked as an open group.
    labels = {}
    for node in root.iter(f"{_GRAPHML}node"):
        if node.find(f"{_GRAPHML}graph") is not None:
            node.set("yfiles.foldertype", "group")
            labels[node.get("id")] = node.findtext(f"{_GRAPHML}data//{{*}}NodeLabel")
    network = nx.parse_graphml(ElementTree.tostring(root, "unicode"), force_multigraph=True)
    for owner in ("node_default", "edge_default"):
        network.graph[owner] = for_all | network.graph[owner]
    nx.set_node_attributes(network, labels, "label")
    _drop_groups(network, [node for node in labels if node in network])
    return network


def _parse(text: str, kind: str) -> Any:
    if kind == "GML":
        return _parse_gml(text)
    if "<!ENTITY" in text:
        raise Refusal("The file declares XML entities, which can expand without limit.")
    # The text is decoded already, so its declared encoding no longer holds.
    text = re.sub(r"\A\s*<\?xml[^>]*\?>", "", text)
    return gexf.parse(text) if kind == "GEXF" else _parse_graphml(text)


def read(text: str, kind: str, options: ImportOptions) -> MarketDraft:
    """Return the market in a graph file of this kind."""
    if kind in ("Matrix Market", "Pajek"):
        return (pajek.read if kind == "Pajek" else matrix_market.read)(text, options)
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = _parse(text, kind)
    except SbagError:
        raise
    except RecursionError:
        raise Refusal(f"The {kind} file is nested far deeper than any graph needs.") from None
    except Exception as error:  # networkx lets through whatever a malformed file causes
        raise SbagError(f"The {kind} file cannot be read: {str(error)[:200]}.") from None
    return graph.read(parsed, options, kind)


def write(instance: Instance) -> bytes:
    texts = [instance.name, instance.description, instance.published_strategy]
    require_printable(all_names(instance) + texts, "GraphML")
    network = graph.to_networkx(instance)
    # GraphML gives each attribute one type, and a fraction such as 1/3 needs text.
    edges = [data for _, _, data in network.edges(data=True)]
    for key, holders in (
        ("p", edges),
        ("p_recapture", edges),
        ("customer_size", network.nodes.values()),
    ):
        holding = [data for data in holders if key in data]
        kind = str if any(isinstance(data[key], str) for data in holding) else float
        for data in holding:
            data[key] = kind(data[key])
    out = io.BytesIO()
    nx.write_graphml_xml(network, out, named_key_ids=True)
    return out.getvalue()
