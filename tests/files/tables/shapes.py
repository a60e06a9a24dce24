"""Writes a random market in each of the shapes that survey tools, R and pandas export."""

import csv
import io
import json
from typing import NamedTuple

from tests.files.reading import workbook

MEDIA = [
    *("Gazette", "Radio", "Blog", "Daily Mail", "TV", "Film", "Time", "The Age", "YouTube", "X"),
    *("Süddeutsche", "Channel 4", "BBC - One", "eBay", "新聞", "Podcasts (Spotify, Apple)", "C++"),
    *("News, local", "Books, comics and the like", "Post, The", "Source", "Men's Health"),
]
PEOPLE = ["Ana", "Bo", "Cy", "Di", "Zoë", "Eli", "Fay", "Gus", "Hal", "Ida", "Jo", "Kim", "O'Neil"]
QUESTIONS = ["Which do you use?", "7. What do you read? Select all that apply.", "Welche Medien?"]
KNOWN_WORDS = [["medium", "customer"], ["newspaper", "household"]]
# For each of Windows's code pages: headers of an edge list, a question, media and people.
LANGUAGES = {
    "cp1252": (
        ["Zeitung", "Käufer"],
        "Was lesen Sie täglich?",
        ["Süddeutsche", "Münchner Merkur", "Kölner Stadtanzeiger", "Hörfunk", "Börsenblatt"],
        ["Jürgen", "Jörg", "Käthe", "Björn"],
    ),
    "cp1250": (
        ["Tytuł", "Czytelnik"],
        "Z których mediów korzystasz?",
        ["Gazeta Łódzka", "Radio Śląsk", "Życie Warszawy", "Głos Wybrzeża", "Przegląd"],
        ["Łucja", "Michał", "Małgorzata", "Błażej"],
    ),
    "cp1251": (
        ["Газета", "Читатель"],
        "Что вы читаете?",
        ["Известия", "Ведомости", "Радио", "Телевидение", "Коммерсант"],
        ["Анна", "Борис", "Дарья", "Евгений"],
    ),
    "cp932": (
        ["媒体", "読者"],
        "どれを使いますか\uff1f",
        ["新聞", "ラジオ", "テレビ", "雑誌", "ブログ"],
        ["田中", "鈴木", "さくら", "ひろし"],
    ),
}
EXTRAS = {
    "Age": lambda rng: rng.randint(18, 80),
    "Gender": lambda rng: rng.choice(["Female", "Male"]),
    "Town": lambda rng: rng.choice(["York", "Bath", "Hull"]),
    "Own a car?": lambda rng: rng.choice(["Yes", "No"]),
    "Income": lambda rng: rng.choice(["$0 to $9,999", "$75,000 to $99,999"]),
    "Comments": lambda rng: rng.choice(["", "", "", "Nice, thanks", "Too long"]),
}


class Case(NamedTuple):
    name: str
    content: bytes
    audiences: dict
    """For each medium, its customers' places among those who use any."""
    names: list | None
    """The customers' names, if the file gives them."""
    ticks: list | None
    """The answers that count, if only the user can know them."""
    is_open: bool
    """Whether the file leaves open its header, the side of the media, or where a name ends."""
    code_page: str | None
    """Its encoding, unless that is Unicode."""


class Writer:
    """Each public method is a shape, and returns the rows of its table."""

    def __init__(self, rng):
        self.rng = rng
        self.code_page = rng.choice([*LANGUAGES, *[None] * 4])
        words = rng.choice([*KNOWN_WORDS, *KNOWN_WORDS, ["V1", "V2"], ["Student", "Club"]])
        english = words, rng.choice(QUESTIONS), MEDIA, PEOPLE
        self.words, self.question, media, people = LANGUAGES.get(self.code_page, english)
        self.media = rng.sample(media, rng.randint(2, min(len(media), 7)))
        count = rng.choice([8, 8, 12, 12, 25, 25, 60, 330])
        self.uses = [
            [m for m in self.media if rng.random() < 0.4] or [rng.choice(self.media)]
            for _ in range(count)
        ]
        for medium in self.media:
            if not any(medium in used for used in self.uses):
                rng.choice(self.uses).append(medium)
        self.people = [f"{rng.choice(people)} {n}" for n in range(count)]
        first = rng.choice([1, 101, 3292879000])
        self.ids = [str(first + n) for n in range(count)]
        self.extras = rng.sample(list(EXTRAS), rng.randint(0, 3))
        self.names, self.ticks, self.ragged = None, None, False
        self.is_open = False

    def _time(self):
        minute = self.rng.randrange(60)
        return f"1/5/2024 9:{minute:02}" if len(self.media) % 2 else f"2024-01-05 09:{minute:02}:00"

    def _extra(self):
        return [EXTRAS[name](self.rng) for name in self.extras]

    def _rows(self, header, start, cells, names=None):
        """Each respondent's `start`, extra answers and `cells`, in one order for all."""
        self.names = names
        rows = [[*start(n), *self._extra(), *cells(used)] for n, used in enumerate(self.uses)]
        return [*header, *rows]

    def _marks(self, yes, no):
        return lambda used: [(yes or m) if m in used else no for m in self.media]

    def _joined(self, separator):
        return lambda used: [separator.join(m for m in self.media if m in used)]

    def _by_id(self, columns, cells):
        header = [self.rng.choice(["id", "Respondent", "RespondentID"]), *self.extras, *columns]
        return self._rows([header], lambda n: [self.ids[n]], cells, self.ids)

    def _by_time(self, columns, cells):
        return self._rows([["Timestamp", *self.extras, *columns]], lambda n: [self._time()], cells)

    def google_forms(self):
        separator = self.rng.choice([", ", ", ", ";"])
        # Two media called Post and The, always chosen together, would give the same file.
        self.is_open = separator == ", " and "Post, The" in self.media
        return self._by_time([self.question], self._joined(separator))

    def google_grid(self):
        columns = [f"{self.question} [{m}]" for m in self.media]
        return self._by_time(columns, self._graded())

    def stack_overflow(self):
        return self._by_id([self.rng.choice(["PlatformWorkedWith", "Media"])], self._joined(";"))

    def qualtrics(self):
        if self.rng.random() < 0.3 and not any("," in m for m in self.media):
            codes, words, cells = ["Q9"], [self.question], self._joined(",")
        else:
            codes = [f"Q9_{n}" for n, _ in enumerate(self.media, 1)]
            link = self.rng.choice([" - ", " - Selected Choice - "])
            words = [self.question + link + m for m in self.media]
            cells = self._marks(*self.rng.choice([("1", ""), ("", ""), ("1", "0"), ("1", "-99")]))
        codes = [
            "StartDate",
            "Finished",
            "ResponseId",
            *(f"Q{n}" for n, _ in enumerate(self.extras)),
            *codes,
        ]
        header = [codes, ["Start Date", "Finished", "Response ID", *self.extras, *words]]
        if self.rng.random() < 0.7:
            header.append([json.dumps({"ImportId": code}) for code in codes])
        names = [f"R_{n}" for n in self.ids]
        return self._rows(header, lambda n: [self._time(), "1", names[n]], cells, names)

    def survey_monkey(self):
        upper = ["Respondent ID", "Collector ID", "Start Date", *self.extras, self.question]
        lower = ["", "", "", *["Response"] * len(self.extras), *self.media]
        header = [upper + [""] * (len(self.media) - 1), lower]

        def numbered(used):
            return [n if m in used else "" for n, m in enumerate(self.media, 1)]

        cells = self.rng.choice([self._marks("", ""), numbered])
        return self._rows(header, lambda n: [self.ids[n], "77", self._time()], cells, self.ids)

    def question_dash_option(self):
        marks = self.rng.choice([("", ""), ("Yes", "No"), ("1", "0"), ("Checked", "Unchecked")])
        return self._by_id([f"{self.question} - {m}" for m in self.media], self._marks(*marks))

    def redcap(self):
        title = self.rng.choice([self.question, "Media"])
        columns = [f"{title} (choice={m})" for m in self.media]
        return self._by_id(columns, self._marks("Checked", "Unchecked"))

    def not_selected(self):
        columns = [f"q0004_{n:04}" for n, _ in enumerate(self.media, 1)]
        header = [["", "StartDate", *self.extras, *columns]]
        return self._rows(header, lambda n: [n + 1, self._time()], self._marks("", "Not selected"))

    def _graded(self):
        self.ticks, no = self.rng.choice(
            [(["Daily", "Weekly"], ["Never"]), (["Oft"], ["Nie", "Selten"]), (["4", "5"], "123")]
        )
        return lambda used: [self.rng.choice(self.ticks if m in used else no) for m in self.media]

    def likert(self):
        return self._by_id(self.media, self._graded())

    def one_yes_two_no(self):
        self.ticks = ["1"]
        return self._by_id(self.media, self._marks("1", "2"))

    def ticks_without_ids(self):
        marks = self._marks(*self.rng.choice([("1", "0"), ("TRUE", "FALSE"), ("x", "")]))
        return self._rows([[*self.extras, *self.media]], lambda n: [], marks)

    def r_matrix(self):
        self.extras, self.ragged, self.is_open = [], True, True
        return self._rows(
            [self.media], lambda n: [self.people[n]], self._marks("1", "0"), self.people
        )

    def _edges(self):
        self.names = self.people
        return [[m, name] for name, used in zip(self.people, self.uses, strict=True) for m in used]

    def _words(self):
        self.is_open = self.words not in KNOWN_WORDS
        return self.words

    def pandas_index(self):
        header = [self.rng.choice(["", "Unnamed: 0"]), *self._words()]
        return [header, *([n, *edge] for n, edge in enumerate(self._edges()))]

    def r_edges(self):
        self.ragged = True
        return [self._words(), *([n, *edge] for n, edge in enumerate(self._edges(), 1))]

    def unknown_header(self):
        return [self._words(), *self._edges()]

    def no_header(self):
        return self._edges()

    def melted(self):
        self.names = self.people
        rows = [
            [m, name, self.rng.randint(1, 4) if m in used else 0]
            for m in self.media
            for name, used in zip(self.people, self.uses, strict=True)
        ]
        return [[*self._words(), self.rng.choice(["Freq", "n", "value", "Anzahl"])], *rows]


SHAPES = [name for name in vars(Writer) if not name.startswith("_")]


def write(shape, rng):
    writer = Writer(rng)
    rows = getattr(writer, shape)()
    if rng.random() < 0.1 and not writer.ragged and len(rows) < 100:
        name, content = "x.xlsx", workbook(Data=[[c if c != "" else None for c in r] for r in rows])
    else:
        out = io.StringIO()
        separator = rng.choice(", \t" if writer.ragged else ",,;\t")
        quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
        if separator == " ":
            quoting = csv.QUOTE_NONNUMERIC
        csv.writer(out, delimiter=separator, quoting=quoting).writerows(rows)
        encoding = writer.code_page or rng.choice(["utf-8", "utf-8-sig", "utf-16"])
        name, content = "x.csv", out.getvalue().encode(encoding)
    audiences = {m: {n for n, used in enumerate(writer.uses) if m in used} for m in writer.media}
    return Case(
        name, content, audiences, writer.names, writer.ticks, writer.is_open, writer.code_page
    )
