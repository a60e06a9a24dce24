import pytest

import sbag_core as sbag
from tests.files.reading import draft, pairs, zipped


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('// made by hand\nstrict digraph "G"\n{\n graph [rankdir=LR]\n a -> b\n}', "DOT"),
        ("\\documentclass{article}\n\\begin{document}Hello\\end{document}", "LaTeX"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
        ("dl\nnr = 2, nc = 2\ndata:\n1 0\n0 1\n", "UCINET"),
        ('{"data": {}, "elements": {"nodes": [], "edges": []}}', "Cytoscape JSON"),
        ('{"nodes": [{"data": {"id": "a"}}], "edges": []}', "Cytoscape JSON"),
        ('[{"data": {"id": "a"}}]', "Cytoscape JSON"),
        ("a b {}\na c {'p': 0.5, 'weight': 2}\n", "attribute dictionaries"),
        ('EFG 2 R "A tree" { "1" "2" }', "Gambit"),
        (b"%PDF-1.7\n", "PDF"),
    ],
)
def test_a_format_is_known_by_its_content(content, words):
    with pytest.raises(sbag.SbagError, match=f"{words}.*does not read"):
        draft(content, "Pasted text")


def test_empty_dictionaries_lose_nothing():
    assert pairs("a x {}\na y {}\nb y {}\n", "g.edgelist") == [("a", "x"), ("a", "y"), ("b", "y")]
