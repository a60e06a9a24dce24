"""An exercise's question sheet, which states every rule that an answer depends on, and its key."""

import re
from string import ascii_lowercase

from sbag_core.model.notation import write_mix
from sbag_core.teaching.homework.exercises.exercise import USUAL_ASK, Ask, Exercise
from sbag_core.teaching.homework.lists.answers import CODE
from sbag_core.teaching.homework.sheets.kinds import paper_of
from sbag_core.teaching.homework.sheets.paper import STYLE
from sbag_core.teaching.homework.sheets.parts import PART_TEXTS, worded
from sbag_core.views.documents.blocks import Blank, Block, Chapter, Heading, Table
from sbag_core.views.documents.page import Page
from sbag_core.views.explain.number_style import NumberStyle

_EQUILIBRIUM = (
    "For a mix, average f and g over the leader's draw. The follower's best response is the reply "
    "with the largest g; among ties it takes the one with the largest f. A strong Stackelberg "
    "equilibrium is a commitment whose f against the best response is the largest."
)


def letters(exercise: Exercise, ask: Ask) -> dict[str, str]:
    """Return the letter, such as '(a)', of each step on the way and of each part."""
    names = [*paper_of(exercise.game).steps(exercise.kind, ask), *ask]
    return {name: f"({ascii_lowercase[place]})" for place, name in enumerate(names)}


def questions(exercise: Exercise, ask: Ask) -> dict[str, str]:
    """Return each step's and each part's question, after its letter."""
    return {
        name: f"{letter} {worded(exercise, PART_TEXTS[name].question) if name in ask else name}"
        for name, letter in letters(exercise, ask).items()
    }


def numbers(exercise: Exercise, fractions: bool) -> list[Block]:
    return paper_of(exercise.game).numbers(NumberStyle(fractions))


def rules(exercise: Exercise) -> list[Block]:
    return [Heading("The rules"), *paper_of(exercise.game).rules(), _EQUILIBRIUM]


def sheet(
    exercise: Exercise,
    ask: Ask = USUAL_ASK,
    fractions: bool = False,
    student: str = "",
    code: str = "",
) -> Page:
    """Return the questions, which end with a box for each part."""
    game, paper, letter = exercise.game, paper_of(exercise.game), letters(exercise, ask)
    header = ["Hand in", *["This sheet's code"] * bool(code), "One line"]
    box = []
    for part, share in ask.items():
        points = f", for {share} of the points" if share < 1 else ""
        box.append(
            [f"Your answer to {letter[part]}, {part}{points}", *[code] * bool(code), "_" * 36]
        )
    blocks: list[Block] = [
        Blank("Name", student),
        Heading("The game"),
        *filter(None, [game.description]),
        # The picture only repeats the table, so it gives way where the page is full.
        *(paper.picture(fractions) if len(ask) == 1 and not game.description else []),
        *numbers(exercise, fractions),
        *rules(exercise),
        Heading("Questions"),
        *questions(exercise, ask).values(),
        Table(header, box),
    ]
    return Page(game.name, blocks)


def out_of_the_box(text: str, part: str) -> str:
    """Return an answer without the sheet's code, and without its box if that was pasted along."""
    label = rf"Your answer(?: to \(\w\), {part}(?:, for \S+ of the points)?|\W*(?=SB))"
    line = rf"{label}(?P<own>.*?)(?=Your answer|\Z)"
    if box := re.search(line, text, re.IGNORECASE | re.DOTALL):
        text = box["own"]
    return re.sub(r"_{3,}", " ", CODE.sub("\n", text)).strip("|: \t\n")


def answer(exercise: Exercise, ask: Ask = USUAL_ASK) -> list[Block]:
    """Return the worked answers, in fractions."""
    optimum, paper, letter = exercise.optimum, paper_of(exercise.game), letters(exercise, ask)
    blocks: list[Block] = [
        f"The leader commits to {write_mix(optimum.typed, 'prose')}. The follower answers with "
        f"{optimum.reply_words()} and gets {optimum.follower_value}; the leader gets "
        f"{optimum.leader_value}.",
        *paper.numbers(STYLE),
    ]
    for question, working in paper.steps(exercise.kind, ask).items():
        blocks += [Heading(f"{letter[question]} On the way"), question, *working(exercise)]
    for name, part in PART_TEXTS.items():
        if name in ask:
            title = f"{letter[name]} {part.title}: {exercise.answer(name)}"
            blocks += [Heading(title), *part.worked(exercise)]
        elif name == "strategy" and ask.keys() & {"value", "worst"}:
            blocks += [Heading(part.title), *part.worked(exercise)]
    return blocks


def handout(exercise: Exercise, ask: Ask, part: str, fractions: bool) -> Page:
    """Return the 'questions', the 'answer' or 'both'."""
    if part == "answer":
        return Page(f"{exercise.game.name} (key)", answer(exercise, ask))
    page = sheet(exercise, ask, fractions)
    key = [Chapter("The answer"), *answer(exercise, ask)] if part == "both" else []
    return Page(page.title, [*page.blocks, *key])
