"""GraphML, GEXF and GML, through networkx."""

import io
import re
import warnings
from typing import Any

import networkx as nx

from sbag_core.errors import Refusal, SbagError
from sbag_core.formats.escape import require_printable
from sbag_core.formats.graphs import graph
from sbag_core.formats.importing.draft import Draft
from sbag_core.formats.importing.options import ImportOptions
from sbag_core.formats.tables.edge_list import all_names
from sbag_core.model.instance import Instance


def _parse(text: str, kind: str) -> Any:
    if kind == "GML":
        # networkx refuses repeated edges unless the file says that it has them.
        text = re.sub(
            r"\bgraph\s*\[",
            "graph [ multigraph 1 ",
            re.sub(r"\bmultigraph\s+\d", "", text),
            count=1,
        )
        return nx.parse_gml(text, label="id")
    if "<!ENTITY" in text:
        raise Refusal("The file declares XML entities, which can expand without limit.")
    # The text is decoded already, so its declared encoding no longer holds.
    text = re.sub(r"\A\s*<\?xml[^>]*\?>", "", text)
    if kind == "GEXF":
        return nx.read_gexf(io.BytesIO(text.encode()))
    return nx.parse_graphml(text, force_multigraph=True)


def read(text: str, kind: str, options: ImportOptions) -> Draft:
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
