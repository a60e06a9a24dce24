import pytest

from sbag_core.files.importing.asking import Unsure
from tests.files.reading import draft, pairs

CODES = "StartDate,Status,IPAddress,Progress,ResponseId,DistributionChannel,Q1,FL_3_DO\n"
WORDS = (
    "Start Date,Response Type,IP Address,Progress,Response ID,Distribution Channel,Papers?,"
    "FL_3 - Block Randomizer - Display Order\n"
)
GERMAN = "Beginn,Antworttyp,IP-Adresse,Stand,Antwort-ID,Kanal,Zeitungen?,Reihenfolge\n"
HEADERS = [CODES + WORDS, CODES + GERMAN, CODES, WORDS]


def export(header, answers, status="0", channel="anonymous"):
    """The second response has the given status and channel."""
    return header + "".join(
        f"2024-01-05 09:0{n},{status if n == 1 else 0},192.0.2.{n},100,R_{n},"
        f'{channel if n == 1 else "anonymous"},"{answer}",{"A|B" if n % 2 else "B|A"}\n'
        for n, answer in enumerate(answers)
    )


def previews(text):
    return [note for note in draft(text).warnings() if "preview" in note]


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize(
    "mark",
    [
        ("Survey Preview", "preview"),
        ("Survey Test", ""),
        ("1", ""),
        ("8", ""),
        ("Vorschau", "preview"),
    ],
)
def test_previews_are_left_out_and_counted(header, mark):
    text = export(header, ["TV,Web", "Web", "TV"], *mark)
    assert len(draft(text).customers) == 2
    (note,) = previews(text)
    assert note.startswith(f"Left out row {len(header.splitlines()) + 2}: marked as a preview")


def test_a_file_of_tests_alone_says_so_and_can_be_read():
    text = export(CODES + WORDS, ["TV,Web", "Web", "TV"]).replace("anonymous", "preview")
    with pytest.raises(Unsure, match="Rows 3-5 could be data or only previews and tests"):
        draft(text)
    assert len(draft(text, doubtful_rows="keep").customers) == 3


def test_other_statuses_stay():
    assert previews(export(CODES, ["TV,Web", "Web", "TV"], "IP Address")) == []
    assert previews("id,Status,Papers?\n1,1,TV;Web\n2,2,Web\n3,1,TV\n") == []


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("answers", [["TV", "Web", "TV"], ["1,2", "2", "1"]])
def test_the_question_is_offered_and_the_tools_own_columns_are_not(header, answers):
    text = export(header, answers)
    with pytest.raises(Unsure) as asked:
        draft(text)
    offered = [reading.options.get("question") for reading in asked.value.readings]
    assert list(filter(None, offered)) == [7]
    assert len({medium for medium, _ in pairs(text, question=7)}) == 2
