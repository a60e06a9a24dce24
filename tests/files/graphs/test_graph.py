import networkx as nx
import pytest

import sbag_core as sbag

FILL = {"p": 0.5, "p_recapture": 0.5}
PAIRS = [("1", "3"), ("1", "4"), ("2", "4"), ("2", "5")]
FROM_ONE = [("1", "1"), ("1", "2"), ("2", "2"), ("2", "3")]


def load(tmp_path, name, text, **options):
    (tmp_path / name).write_text(text)
    return sbag.load(tmp_path / name, **options)


@pytest.mark.parametrize("kind", ["graphml", "gexf", "gml"])
@pytest.mark.parametrize("sides", ["marked", "directed", "unmarked"])
def test_files_that_networkx_writes(tmp_path, kind, sides):
    graph = nx.DiGraph() if sides == "directed" else nx.Graph()
    if sides == "marked":
        graph.add_nodes_from("345", bipartite=1)
        graph.add_nodes_from("12", bipartite=0)
    graph.add_edges_from(PAIRS, p=0.25, p_F=0.5, weight=3.0)
    getattr(nx, f"write_{kind}")(graph, tmp_path / f"g.{kind}")
    expected = [(*pair, 0.25, 0.5) for pair in PAIRS]
    assert sorted(sbag.load(tmp_path / f"g.{kind}").edges) == expected
    assert sorted(sbag.from_networkx(graph).edges) == expected


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.net", "*Vertices 5 2\n*Edges\n1 3 2\n1 4\n4 2\n2 5\n", PAIRS),
        ("a.net", "% c\n*Network x\n*vertices 5 2\n*Arcslist\n1 3 4\n2 4 5\n", PAIRS),
        ("a.net", "*Vertices 5 2\n*Matrix\n1 2 0\n0 1 1\n", PAIRS),
        ("a.txt", '*Vertices 2 1\n1 "A b" 0.1 0.2\n2 "A b"\n*Edges\n1 2\n', [("A b", "A b")]),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n% c\n2 3 4\n1 1\n1 2\n2 2\n2 3\n",
            FROM_ONE,
        ),
        (
            "a.mtx",
            "%%MatrixMarket matrix array real general\n3 2\n.3\n.3\n0\n0\n.3\n.3\n",
            FROM_ONE,
        ),
        ("out.x", "% bip unweighted\n% 4 3 2\n1 1 \n2\t1\n2 2 \n3 2 \n", FROM_ONE),
        ("out.x", "% bip weighted\n1 1 .3 99\n2 1 .3 99\n2 2 .3 99\n3 2 .3 99\n", FROM_ONE),
    ],
)
def test_pajek_matrix_market_and_konect(tmp_path, name, text, expected):
    rows = "media" if "coordinate" in text else "customers"
    assert sorted(load(tmp_path, name, text, rows=rows, **FILL).edges) == [
        (*pair, 0.5, 0.5) for pair in expected
    ]


def test_weights_are_probabilities_only_on_request():
    graph = nx.DiGraph([("a", "b", {"weight": 0.25})])
    with pytest.raises(sbag.SbagError, match="gives no p"):
        sbag.from_networkx(graph)
    assert sbag.from_networkx(graph, values="p", p_recapture=0).edges == (("a", "b", 0.25, 0),)


def test_a_graph_that_is_not_bipartite_is_refused_with_the_edge(tmp_path):
    with pytest.raises(sbag.SbagError, match="edge from 'b' to 'c' closes a cycle of odd length"):
        sbag.from_networkx(nx.cycle_graph("abc"), **FILL)
    with pytest.raises(sbag.SbagError, match="edge from '1' to '2' joins two nodes"):
        load(tmp_path, "a.net", "*Vertices 3 2\n*Edges\n1 2\n", **FILL)
    with pytest.raises(sbag.SbagError, match="one kind of node"):
        load(tmp_path, "out.x", "% sym unweighted\n1 2\n", **FILL)
