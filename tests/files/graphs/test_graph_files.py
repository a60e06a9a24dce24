import json

import networkx as nx
import pytest

import sbag_core as sbag
from tests.files.reading import edges, pairs, read
from tests.files.test_awkward_files import FILES

GEXF = """<gexf xmlns="{}"><graph>
<attributes class="node"><attribute id="0" title="customer_size" type="double">
<default>9</default></attribute></attributes>
<nodes><node id="b" label="Bo"/><node id="g"><nodes><node id="a" label="TV"/></nodes></node></nodes>
<edges><edge source="a" target="b" type="directed"/></edges></graph></gexf>"""


@pytest.mark.parametrize(
    "namespace",
    [
        *("http://www.gephi.org/gexf", "http://www.gephi.org/gexf/1.1draft"),
        *("http://www.gexf.net/1.1draft", "http://www.gexf.net/1.2draft"),
        *("http://www.gexf.net/1.3", "http://gexf.net/1.3", ""),
    ],
)
def test_gexf_in_any_namespace_with_a_default_and_a_group(namespace):
    market = read(GEXF.format(namespace), "x.gexf", p=1, p_recapture=0)
    assert (edges(market), market.total_size) == ([("TV", "Bo", 1, 0)], 9)


def test_yeds_closed_groups_and_edges_to_a_group():
    text = FILES["yed-group.graphml"].read_text()
    closed = text.replace('foldertype="group"', 'foldertype="folder"')
    assert pairs(closed, "x.graphml") == [("Daily", "Ana"), ("Radio", "Bo")]
    with pytest.raises(sbag.SbagError, match="ends at the group 'Media'"):
        pairs(text.replace('source="n0"', 'source="g"'), "x.graphml")


def test_a_default_for_all():
    text = FILES["node-default.graphml"].read_text().replace('for="node"', 'for="all"')
    assert read(text, "x.graphml").total_size == 105


@pytest.mark.parametrize("key", ["links", "edges"])
def test_node_link_json_from_networkx(key):
    graph = nx.Graph([(5, 1, {"p": 0.25}), (5, 0, {"p": 1})])
    nx.set_node_attributes(graph, {5: 0, 1: 1, 0: 1}, "bipartite")
    market = read(json.dumps(nx.node_link_data(graph, edges=key)), "x.json", p_recapture=0)
    assert edges(market) == [("5", "1", 0.25, 0), ("5", "0", 1, 0)]


def test_older_d3_links_go_by_place():
    graph = {"nodes": [{"name": "Bo"}, {"name": "TV"}], "links": [{"source": 1, "target": 0}]}
    assert pairs(json.dumps(graph), "x.json") == [("TV", "Bo")]
