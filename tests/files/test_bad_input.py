import base64
import gzip
import json
import random
import zlib
from contextlib import suppress

import networkx as nx
import pytest

import sbag_core as sbag
from sbag_core.files import limits, link
from sbag_core.files.graphs.graph import to_networkx
from sbag_core.files.importing.options import ImportOptions
from sbag_core.files.reader import read_draft
from sbag_core.files.writer import written
from tests.files.reading import zipped
from tests.files.tables.test_table import SURVEY, VARIANTS
from tests.files.test_awkward_files import FILES
from tests.games import FULL, document

OPTIONS = ImportOptions(p=0.5, p_recapture=0.5)
GOOD = document(["Daily"], ["Ana"], [("Daily", "Ana", 0.5, 0.5)])
EDGE = GOOD["edges"][0]


def read(content, name):
    data = content.encode() if isinstance(content, str) else content
    return read_draft(data, name, OPTIONS).complete(OPTIONS)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"edges": [EDGE, EDGE]}, r"Edge 2 \('Daily' to 'Ana'\) repeats edge 1"),
        ({"edges": [{**EDGE, "medium": "Dayly"}]}, "unknown medium, 'Dayly'. Did you mean 'Daily'"),
        ({"edges": [{**EDGE, "p": 1.5}]}, "Edge 1 .*, p: 1.5 is not a probability"),
        ({"edges": [{**EDGE, "p": float("nan")}]}, "p: nan is not a number"),
        ({"edges": [{**EDGE, "p": True}]}, "p: True is not a number"),
        ({"edges": [{**EDGE, "p": "1/0"}]}, "'1/0' is not a number"),
        ({"edges": [{**EDGE, "p": "1e999999999"}]}, "is not a number"),
        ({"edges": [{**EDGE, "p": None}]}, "Edge 1 lacks the field 'p'"),
        ({"leader_budjet": 1}, "unknown key 'leader_budjet'. Did you mean 'leader_budget'"),
        ({"leader_budget": -1}, "leader_budget: must be a whole number"),
        ({"version": 2, "novelty": 1}, "version 2.*Update SBAG"),
        ({"format": "sbag-result"}, "result file"),
        ({"media": ["Daily", "Daily"]}, "'Daily' is used twice"),
        ({"media": ["Daily", 7]}, "Medium 2 must be text"),
        ({"media": ["Daily", "\ud800"]}, "not valid Unicode"),
        ({"customers": [{"name": "Ana", "size": 0}]}, "size of 'Ana': must be positive"),
        ({"leader_caps": {"audio": 1}}, "no medium has the category 'audio'"),
    ],
)
def test_instance_errors_name_the_item(change, message):
    with pytest.raises(sbag.SbagError, match=message):
        read(json.dumps(GOOD | change), "x.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_json_as_windows_saves_it(encoding):
    text = (
        json.dumps(GOOD, indent=1).replace("Ana", "Zoë").replace('"p"', '"P"').replace("\n", "\r\n")
    )
    assert read(text.encode(encoding), "X.JSON").edges == (("Daily", "Zoë", 0.5, 0.5),)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("x.json", "[" * 200_000),
        ("x.gml", "graph [" + "a [ " * 50_000),
        ("x.graphml", '<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml>&a;</graphml>'),
        ("x.net", "*Vertices 99999999999 5\n"),
        ("x.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 99999999999\n"),
        ("x.mtx", "%%MatrixMarket matrix array real general\n999999 999999\n"),
        ("x.csv.gz", gzip.compress(b"a,b\n" * 5_000_000)),
        ("x.xlsx", zipped({"xl/workbook.xml": b" " * 20_000_000})),
        ("x.csv", "a,b\n" + "\n" * limits.MOST_FILE_ROWS),
        ("x.csv", "a," * 30_000),
    ],
    ids=lambda value: value if len(value) < 12 else "",
)
def test_absurd_files_are_refused(name, content):
    with pytest.raises(sbag.Refusal):
        read(content, name)


def test_absurd_links_are_refused():
    with pytest.raises(sbag.Refusal, match="unpacks"):
        link.decode("1." + base64.urlsafe_b64encode(zlib.compress(b" " * 20_000_000)).decode())
    with pytest.raises(sbag.SbagError, match="Update SBAG"):
        link.decode("2.abc")
    assert link.encode(sbag.generate("typical", 20, 800), {}) is None


def seeds():
    market = sbag.load("one-of-each")
    files = [(f"x{end}", written(market, end)) for end in (".json", ".csv", ".graphml", ".xlsx")]
    graph = to_networkx(market)
    texts = [
        ("x.gml", "\n".join(nx.generate_gml(graph))),
        ("x.gexf", "\n".join(nx.generate_gexf(graph))),
        ("x.net", '*Vertices 4 2\n1 "a"\n*Edges\n1 3 2\n*Arcslist\n2 3 4\n*Matrix\n1 0\n'),
        ("x.mtx", "%%MatrixMarket matrix coordinate real general\n2 6 2\n1 1 .5\n2 3 1\n"),
        ("x.mtx", "%%MatrixMarket matrix array integer general\n1 4\n1\n0\n2\n3\n"),
        ("out.x", "% bip\n1 1\n2 1 3\n"),
        ("x.csv", ",a,b,size\nx,0.5,,2\ny,1,x,3\n"),
        ("u.data", "1\t2\t3\t881250949\n2\t2\t3\t881250949\n"),
        ("u.data", "".join(f"{n}\t2\t3\t881250949\n" for n in range(1, 310))),
        ("x.csv", SURVEY),
        *(("x.csv", VARIANTS[name]) for name in ("titles", "no header", "utf-16", "gzip", "zip")),
    ]
    return files + [(name, t.encode() if isinstance(t, str) else t) for name, t in texts]


def mutate(data, rng):
    pieces = [
        *(bytes([c]) for c in b',;\t\n\r"0-.[]{}<>%*: \xff\x00'),
        b"null",
        b"1e400",
        b"9" * 30,
        b"",
    ]
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        source = rng.randrange(len(data) + 1)
        patch = rng.choice([*pieces, *[data[source : source + 9]] * 6])
        data = data[:start] + patch + data[start + rng.choice([0, 0, 1, 1, 5, 40, 10**6]) :]
    return data


@pytest.mark.parametrize(
    ("name", "data"), seeds(), ids=lambda value: value if isinstance(value, str) else ""
)
def test_fuzzed_files_load_or_give_our_error(name, data):
    assert read(data, name).media
    for seed in range(3000 if FULL else 100):
        try:
            market = read(mutate(data, random.Random(seed)), name)
        except sbag.SbagError:
            continue
        assert sbag.from_dict(sbag.to_dict(market)) == market


@pytest.mark.parametrize("name", FILES)
def test_fuzzed_awkward_files_load_or_give_our_error(name):
    for seed in range(600 if FULL else 15):
        try:
            market = read(mutate(FILES[name].read_bytes(), random.Random(seed)), name)
        except sbag.SbagError:
            continue
        assert sbag.from_dict(sbag.to_dict(market)) == market


def test_fuzzed_links_and_strategies_load_or_give_our_error():
    market = sbag.load("example-4.4")
    plain = json.dumps({"market": sbag.to_dict(market), "settings": {}}).encode()
    for seed in range(600):
        rng = random.Random(seed)
        inside = "1." + base64.urlsafe_b64encode(zlib.compress(mutate(plain, rng))).decode()
        for word in (inside, mutate(link.encode(market, {}).encode(), rng).decode("latin-1")):
            with suppress(sbag.SbagError):
                assert isinstance(link.decode(word)[0], sbag.Instance)
        with suppress(sbag.SbagError):
            assert market.read_mix(mutate(b'"u1"+u4: 1/3, {u2, u3}: 0,5', rng).decode("latin-1"))
