"""Tables as people save them."""

import gzip
from fractions import Fraction

import pandas as pd
import pytest

import sbag_core as sbag
from tests.files.reading import FILL, draft, edges, pairs, read, workbook, zipped

CLEAN = "medium,customer,p,p_recapture\nCafé,Ana,0.8,0.5\nCafé,Ben,0.25,0\nRadio,Ben,1,0.1\n"
EDGES = [("Café", "Ana", 0.8, 0.5), ("Café", "Ben", 0.25, 0), ("Radio", "Ben", 1, 0.1)]
BODY = CLEAN.partition("\n")[2]
VARIANTS = {
    "clean": CLEAN,
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "  "),
    "padding": CLEAN.replace(",", " , "),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r"),
    "decomposed accent": CLEAN.replace("é", "e\u0301", 1),
    "titles": "Our market, spring, 2024\nBy Ann, Bo\n\n" + CLEAN.replace(",", ";"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "comments and a total": "# note\n" + CLEAN + "# another, longer\nTotal,,2.05,0.6\n",
    "header twice": CLEAN + CLEAN,
    "other names": "Source,TARGET,P,p_F\n" + BODY,
    "no header": BODY,
    "no header, a title": "Our market\n\n" + BODY,
    "no header, a total": BODY + "Total,,2.05,0.6\n",
    "other order, more columns": (
        "note,p_F,user,item,weight,p\n,50%,Ana,Café,3,4/5\nx,0,Ben,Café,9,.25\n,1/10,Ben,Radio,2,1"
    ),
    "per cent header": (
        "medium,customer,p (%),recapture (%)\nCafé,Ana,80,50\nCafé,Ben,25,0\nRadio,Ben,100,10"
    ),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped({"folder/edges.csv": CLEAN}),
    "excel": workbook(
        Notes=[["Read me"]], Data=[["Title"], [], ["medium", "customer", "p", "p_F"], *EDGES]
    ),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_an_ordinary_file_reads_like_the_clean_one(name):
    market = read(VARIANTS[name])
    assert edges(market) == EDGES
    assert (market.media_names, market.customer_names) == (("Café", "Radio"), ("Ana", "Ben"))


@pytest.mark.parametrize("filler", [0, 400])
def test_ids_are_names_on_their_own_side(filler):
    text = "item,user\n" + "".join(f"{n + 100},1\n" for n in range(filler))
    assert pairs(text + "007,7\n7,007\n7,7\n")[:1] == [("007", "7")]
    market = read(text + "007,7\n7,7\nNA,1e3\nnull,1000\n", **FILL)
    assert market.media_names[-4:] == ("007", "7", "NA", "null")
    assert market.customer_names[-3:] == ("7", "1e3", "1000")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("0.25", "25"), r"Row 3, 'p': '25' is not a probability"),
        (CLEAN.replace("0.25", "much"), "Row 3, 'p': 'much' is not a number"),
        (CLEAN.replace("0.25", ""), r"no p for 1 edge, first 'Café' to 'Ben' \(row 3\)"),
        (
            CLEAN + "Café,Ana,0.7,0.5",
            r"'Café' to 'Ana' \(row 5\) is repeated, with another p in row 2",
        ),
        (CLEAN + ",Cy,0.7,0.5", "Row 5 has a probability but no medium"),
        (CLEAN + "Radio,Cy,0,7,0,5", "Row 5 has more cells"),
        (CLEAN + '"Radio,Cy,1,1', "Row 5: a quote is never closed"),
        ("item,user,rating\na,b,0.5\n", "gives no p"),
        ("source,target,weight\na,b,0.5\n", "gives no p"),
        ("a,b,1\na,c,1\n", "gives no p"),
        ("medium,customer,p,P\na,b,1,1\n", "Columns 3 and 4 could each be the p"),
        ("medium;customer;size\na;b;1.200\n", "could be 1.2 or 1200"),
        ("medium,customer,size\na,b,2\nc,b,3\n", "Row 3: the size of 'b' is 3"),
        ("medium,customer\n", "no rows"),
        ("medium,A,B\n,-,-\nTV,0.5,1\nWeb,1,0\n", "Row 2 has no name"),
        ("Leader,L,R\nU,2,4\nD,1,3\nFollower,L,R\nU,1,x\nD,0,1\n", "Row 5, column 3: 'x'"),
        (" \n", "empty"),
        (b"\xd0\xcf\x11\xe0", "old or locked Excel"),
    ],
)
def test_errors_name_the_place_and_the_cause(content, message):
    with pytest.raises(sbag.SbagError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("row", "options", "size"),
    [
        ("0,5;1.200", {}, 1200),
        ("0.5;1.200", {}, Fraction(6, 5)),
        ("1;1,200", {"decimal": "."}, 1200),
        ("1;1 200,5", {}, Fraction(2401, 2)),
        ("1;1,200,000", {}, 1_200_000),
    ],
)
def test_thousands_in_sizes(row, options, size):
    assert read(f"medium;customer;p;size\na;b;{row}", **FILL, **options).total_size == size


def test_names_that_look_alike_are_asked_about():
    text = CLEAN + "RADIO,ana,1,1"
    with pytest.raises(sbag.SbagError, match=r"media differ only in case.*'Radio', 'RADIO'"):
        draft(text)
    assert edges(read(text, look_alikes="merge")) == [*EDGES, ("Radio", "Ana", 1, 1)]
    assert edges(read(text, look_alikes="keep")) == [*EDGES, ("RADIO", "ana", 1, 1)]
    with pytest.raises(sbag.SbagError, match="'B' has another size than 'b'"):
        draft("medium,customer,size\na,b,2\nc,B,3\n", look_alikes="merge")


def test_a_name_with_movielens_colons_is_a_name():
    assert pairs("medium,customer\n1::2,Ana\n3::4::5,Ben\n") == [
        ("1::2", "Ana"),
        ("3::4::5", "Ben"),
    ]


def test_a_no_break_space_is_a_space():
    assert pairs("medium,customer\nThe\xa0Post,Ana\nThe Post,Ben\n") == [
        ("The Post", "Ana"),
        ("The Post", "Ben"),
    ]


def test_the_user_can_correct_the_columns():
    text = "who,paper,chance\nAna,Daily,0.5\nAna,Post,0.25\n"
    market = read(text, medium_column="paper", customer_column=1, p_column="Chance", p_recapture=0)
    assert edges(market) == [("Daily", "Ana", 0.5, 0), ("Post", "Ana", 0.25, 0)]
    assert pairs("a,b\nc,d\n", header=True, layout="edges", swap=True) == [("d", "c")]


@pytest.mark.parametrize(
    "text",
    [
        "medium\\customer,Ana,Ben,Cy\nDaily,0.5,,0.25\nPost,0,1,\n",
        "user,Daily,Post\nAna,0.5,\nBen,-,1\nCy,25%,0\nTotal,0.75,1\n",
        "Daily;Post;Reader;Remark\n0,5;;Ana;new here\n;1;Ben;ok\n0,25;;Cy;moved\n",
        "medium,Ana,Ben,Cy,Status\nDaily,0.5,,0.25,checked\nPost,,1,,checked\n",
        "Ana,Ben,Cy,Medium\n0.5,,0.25,Daily\n,1,,Post\n",
    ],
)
def test_a_matrix_either_way_round(text):
    expected = [("Daily", "Ana", 0.5, 0), ("Daily", "Cy", 0.25, 0), ("Post", "Ben", 1, 0)]
    assert edges(read(text, p_recapture=0)) == expected


def test_a_matrix_of_ratings_only_marks_edges():
    text = "user,10,20\nAna,5,\nBen,3,4\nCy,,1\n"
    assert draft(text).lacking() == ["p", "p_recapture"]
    assert pairs(text) == [("10", "Ana"), ("10", "Ben"), ("20", "Ben"), ("20", "Cy")]


SURVEY = (
    "RespondentID,Fan?,Which have you seen?,,Rank them,,Town\x8c\r"
    ",Response,Film: One,Film: Two,Film: One,Film: Two,Response\r"
    "11,Yes,Film: One,Film: Two,1,2,York\r12,No,,,,,Bath\r13,Yes,,Film: Two,2,1,Hull\r"
).encode("latin-1")


@pytest.mark.parametrize("options", [{}, {"columns": "3-4"}, {"columns": [3, 4]}])
def test_a_survey_with_two_header_rows(options):
    assert pairs(SURVEY, **options) == [
        ("Film: One", "11"),
        ("Film: Two", "11"),
        ("Film: Two", "13"),
    ]
    assert "Left out row 4: the respondent ticked no medium." in draft(SURVEY, **options).warnings()


def test_a_survey_of_yes_and_no():
    text = "id,town,TV,Radio\n1,York,Yes,No\n2,Bath,yes,YES\n3,York,No,\n"
    assert pairs(text) == [("Radio", "2"), ("TV", "1"), ("TV", "2")]


RATINGS = [(1, 1, 5), (1, 2, 3), (2, 2, 4), (3, 3, 1), (4, 2, 2), (4, 1, 2)]


@pytest.mark.parametrize(
    ("name", "header", "separator", "titles_name", "titles"),
    [
        (
            "u.data",
            "",
            "\t",
            "u.item",
            "1|Léon, The|01-Jan-1995||0|1\n2|Heat|x||1|0\n".encode("latin-1"),
        ),
        (
            "ratings.dat",
            "",
            "::",
            "movies.dat",
            "1::Léon, The::Crime|Drama\n2::Heat::Action\n".encode(),
        ),
        (
            "ratings.csv",
            "userId,movieId,rating,timestamp\n",
            ",",
            "movies.csv",
            'movieId,title,genres\n1,"Léon, The",A|B\n2,Heat,C|D\n'.encode(),
        ),
    ],
)
def test_movielens_as_distributed(name, header, separator, titles_name, titles):
    text = header + "".join(separator.join(map(str, (*row, 881250949))) + "\n" for row in RATINGS)
    top = read(text, name, top_media=2, titles=titles, **FILL)
    assert (top.media_names, top.customer_names) == (("Heat", "Léon, The"), ("1", "2", "4"))
    assert (
        read(
            zipped({f"ml/{name}": text, f"ml/{titles_name}": titles, "ml/README": "x"}),
            top_media=2,
            **FILL,
        ).edges
        == top.edges
    )
    assert pairs(text, name, media="3,1") == [("1", "1"), ("1", "4"), ("3", "3")]


def test_yahoos_bid_log():
    rows = [(1, 1, ".85"), (1, 1, "1.2"), (1, 2, ".05"), (2, 1, "3")]
    text = "".join(f"06/15/2002 00:00:00\t{a}\t{b}\t{price}\t0\n" for a, b, price in rows)
    assert pairs(text, "bids.txt") == [("1", "1"), ("1", "2"), ("2", "1")]
    assert "Left out row 2: a repeat of an earlier edge." in draft(text, "bids.txt").warnings()


def test_drawn_probabilities_are_seeded_and_declared():
    one, same, other = (
        read("item,user\na,x\nb,x\n", p="0..0.2", p_recapture="1/3", seed=s) for s in (1, 1, 2)
    )
    assert one == same != other
    assert all(0 <= edge.p <= 0.2 and edge.p_recapture == Fraction(1, 3) for edge in one.edges)
    assert "p was drawn from 0..0.2 (seed 1)" in one.description


def test_pandas_frames():
    frame = pd.DataFrame(EDGES, columns=["medium", "customer", "p", "p_recapture"])
    assert edges(sbag.from_frame(frame)) == EDGES
    matrix = frame.pivot(index="customer", columns="medium", values="p")
    assert edges(sbag.from_frame(matrix, p_recapture=0)) == [(*edge[:3], 0) for edge in EDGES]


def test_warnings_say_where_the_market_differs_from_the_file():
    assert draft(CLEAN, **FILL).warnings() == []
    reading = draft("Title\nmedium,customer,p,size\na,b,,\na,c,1,2\nTotal,,1,2\n", **FILL)
    assert reading.warnings() == [
        "Left out row 5: a total that adds up.",
        "Left out row 1: a title above the table.",
        "A size that is blank was taken as 1: 'b'.",
        "The file gives no p for 1 edge, first 'a' to 'b' (row 3). It was filled in with 0.5.",
    ]
    assert not set(reading.warnings()) & set(reading.summary())


def test_a_stated_encoding_is_used_or_refused():
    content = "medium,customer\nRytas,Žygis\n".encode("cp1257")
    assert pairs(content, encoding="cp1257") == [("Rytas", "Žygis")]
    for encoding, message in (("utf-8", "Byte 22 is not utf-8"), ("klingon", "no encoding")):
        with pytest.raises(sbag.SbagError, match=message):
            draft(content, encoding=encoding)
