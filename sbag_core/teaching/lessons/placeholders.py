"""A step's words: Markdown, and placeholders such as {{value of Radio against Paper}}."""

import hashlib
import re
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from sbag_core.analysis.fragility import weak_value
from sbag_core.analysis.nash import nash_values
from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.numbers import Number, parse_number
from sbag_core.model.basics.wording import quote, suggest
from sbag_core.model.game import place_of
from sbag_core.model.notation import write_mix
from sbag_core.model.solution import Solution
from sbag_core.model.strategy import choice_words, odds_of
from sbag_core.solvers.runner import with_temperature
from sbag_core.teaching.lessons.lesson_game import LessonGame
from sbag_core.teaching.lessons.markup import rendered
from sbag_core.teaching.lessons.sources import Files
from sbag_core.views.board.scene import Scene
from sbag_core.views.documents.blocks import Sum
from sbag_core.views.documents.to_html import html_text, to_html

NAMES = (
    *("optimum", "best pure", "value", "follower value", "worst value", "margin", "weight"),
    *("reached", "kept", "stolen", "lost", "mix", "reply", "worst reply", "goal", "slack"),
    *("temperature", "noisy value", "nash", "best nash", "worst nash", "weak value"),
)
_CONSTANTS = ("optimum", "best pure", "goal", "slack", "temperature", *NAMES[-4:])
_NEED_A_NAME = ("weight", "reached", "kept", "stolen", "lost")
_MAY_HAVE_A_TYPE = ("optimum", "value", "follower value", "reply")
_PLACEHOLDER = re.compile(r"\{\{([^\n]{1,500}?)\}\}(?!\})")
_PART = r'(?:"[^"]*"|[^"])+?'
_PARTS = re.compile(
    rf"(?P<sum>sum )?(?P<name>[a-z ]+?)(?: of (?P<mix>{_PART}))?"
    rf"(?: against (?P<reply>{_PART}))?(?: for (?P<who>.+))?"
)


class Placeholders(NamedTuple):
    """Fills in the words of a step. Unless a placeholder says otherwise, it speaks of `scene`."""

    game: LessonGame
    scene: Scene
    goal: Fraction | None = None

    def plain(self, text: str) -> str:
        filled = _PLACEHOLDER.sub(lambda found: self._words(found[1]), _checked(text))
        return " ".join(filled.split())

    def number(self, given: object) -> Fraction:
        """Return a number that is written out, or is one placeholder. It is never rounded."""
        found = _PLACEHOLDER.fullmatch(str(given).strip())
        value = self._meaning(found[1]) if found else given
        return parse_number(value if isinstance(value, Fraction) else given, "A number is needed")

    def html(self, markdown: str, files: Files | None = None) -> str:
        """Return the words as HTML. Without `files` they are one line, and only formulas count."""
        # A mark stands in for each placeholder while the Markdown is read, so that no name in a
        # game is taken for Markdown. No text can spell the mark, which holds the text's own digest.
        mark = f"\ue000{hashlib.sha256(markdown.encode()).hexdigest()}"
        parts = _PLACEHOLDER.split(_checked(markdown))
        asked = parts[1::2]
        parts[1::2] = [f"{mark}{place}{mark}" for place in range(len(asked))]
        numbered = rf"{mark}(\d+){mark}"

        def in_formula(source: str) -> str:
            return re.sub(numbered, lambda found: self._words(asked[int(found[1])]), source)

        page = rendered("".join(parts), in_formula, files)

        def fill(found: re.Match[str]) -> str:
            words = asked[int(found[1] or found[2])]
            if found[1] and isinstance(sums := self._meaning(words), list):
                return to_html(sums)
            text = html_text(self._words(words))
            return f"<p>{text}</p>" if found[1] else text

        return re.sub(f"<p>{numbered}</p>|{numbered}", fill, page)

    def ties(self, answer: str, option: str) -> bool:
        """Return whether `answer` asks for a best reply or mix, and `option` is just as good."""
        found = _PLACEHOLDER.fullmatch(answer.strip())
        parts = found and _PARTS.fullmatch(found[1].strip())
        if not parts or parts["reply"]:
            return False
        game, types = self.game, self.game.game.type_names
        mix = game.mix(parts["mix"], self.scene.slack) if parts["mix"] else dict(self.scene.mix)
        best = game.play(mix)
        # An option may be neither a reply nor a mix, such as "It does not care".
        with suppress(SbagError):
            if parts["name"] == "mix" and parts["mix"] in ("optimum", "best pure"):
                return game.play(game.mix(option)).leader_value == best.leader_value
            if parts["name"] == "reply" and (parts["mix"] or self.scene.forced is None):
                if parts["who"] and len(types) > 1:
                    replies = list(best.played)
                    replies[place_of(parts["who"], types, "type")] = option
                    other = game.play(mix, game.game.read_reply(replies))
                else:
                    other = game.play(mix, game.reply(option))
                pairs = zip(best.responses, other.responses, strict=True)
                return all(one.follower_value == two.follower_value for one, two in pairs)
        return False

    def _words(self, asked: str) -> str:
        meaning = self._meaning(asked)
        if isinstance(meaning, list):
            raise SbagError(f"{{{{{asked}}}}} must be a paragraph of its own, in text or moral.")
        return meaning if isinstance(meaning, str) else self.game.style(meaning)

    def _meaning(self, asked: str) -> Fraction | str | list[Sum]:
        try:
            meaning = self._look_up(asked.strip())
        except SbagError as error:
            raise SbagError(f"{{{{{asked}}}}}: {error}") from None
        return meaning if isinstance(meaning, str | list) else Fraction(meaning)

    def _look_up(self, asked: str) -> Number | str | list[Sum]:
        parts = _PARTS.fullmatch(asked)
        if not parts or parts["name"] not in NAMES:
            raise SbagError(f"There is no such placeholder.{suggest(asked, NAMES)}")
        name, who, game, scene = parts["name"], parts["who"], self.game, self.scene
        if name in _NEED_A_NAME and not who:
            raise SbagError(f"Say for whom or what, as in '{name} for NAME'.")
        if who and name not in (*_NEED_A_NAME, *_MAY_HAVE_A_TYPE):
            raise SbagError(f"{quote(name)} takes no 'for'.")
        if name in _CONSTANTS:
            if parts["sum"] or parts["mix"] or parts["reply"]:
                raise SbagError(f"{quote(name)} takes no 'sum', 'of' or 'against'.")
            return self._constant(name, who)
        mix, reply = dict(scene.mix), scene.forced
        if parts["mix"]:
            mix, reply = game.mix(parts["mix"], scene.slack), None
        if parts["reply"]:
            reply = game.reply(parts["reply"])
        mix = {chosen: weight for chosen, weight in mix.items() if weight}
        if name == "noisy value":
            if parts["sum"] or parts["reply"]:
                raise SbagError("'noisy value' takes no 'sum' or 'against'.")
            played = with_temperature(game.play(mix), float(self._constant("temperature", None)))
            return Fraction(f"{_known(played.noisy_value, 'That is out of reach.'):.10g}")
        is_firmness = name in ("worst value", "worst reply", "margin")
        outcome = game.play(mix, None if is_firmness else reply, scene.slack)
        if parts["sum"]:
            return self._sums(name, who, outcome)
        if name == "mix":
            return write_mix(game.game.named(mix), "prose", game.style.weights)
        return self._for_one(name, who, outcome) if who else _of_all(name, outcome)

    def _constant(self, name: str, who: str | None) -> Number:
        game = self.game
        temperature = Fraction(str(self.scene.noise.temperature)) if self.scene.noise else None
        own = {"goal": self.goal, "slack": self.scene.slack, "temperature": temperature}
        if name in own:
            return _known(own[name], "This step has none.")
        if name == "weak value":
            optimum = replace(game.play(game.mix("optimum")), status="optimal")
            return weak_value(optimum, game.cancel or (lambda: False)).value
        if name.endswith("nash"):
            worst, best = nash_values(game.game, game.cancel or (lambda: False))
            if name == "nash" and worst != best:
                ends = f"{game.style(worst)} to {game.style(best)}"
                raise SbagError(f"Nash equilibria give {ends}. Write 'worst nash' or 'best nash'.")
            return worst if name == "worst nash" else best
        if not who:
            return game.play(game.mix(name)).leader_value
        alone = game.game.only_type(place_of(who, game.game.type_names, "type"))
        known = LessonGame(alone, game.style.fractions, game.cancel)
        return known.play(known.mix(name)).leader_value

    def _for_one(self, name: str, who: str, outcome: Solution) -> Number | str:
        game = outcome.game
        if name == "weight":
            place_of(who, game.options, "medium, row or target")
            return odds_of(game.options, outcome.strategy)[who]
        if name in _NEED_A_NAME:
            fate = outcome.customers[self.game.view.customer_place(who)]
            chances = {"reached": fate.reached, "kept": fate.kept, "stolen": fate.recaptured}
            return chances.get(name, fate.recaptured + fate.fresh)
        answer = outcome.responses[place_of(who, game.type_names, "type")]
        values = {"value": answer.leader_value, "follower value": answer.follower_value}
        return values.get(name, choice_words(answer.response))

    def _sums(self, name: str, who: str | None, outcome: Solution) -> list[Sum]:
        view, style, types = self.game.view, self.game.style, outcome.game.type_names
        if name in ("value", "follower value"):
            if not who and len(types) > 1:
                raise SbagError("Say which type, as in 'for NAME'.")
            kind = place_of(who, types, "type") if who else 0
            follower, leader = view.value_sums(outcome, kind, style)
            return [leader if name == "value" else follower]
        if who and name in ("reached", "kept", "lost"):
            reach, contest = view.customer_sums(outcome, view.customer_place(who), style)
            return {"kept": [contest.leader_keeps], "lost": [contest.follower_gets]}.get(
                name, reach
            )
        raise SbagError("There is no sum to write out for that.")


def _of_all(name: str, outcome: Solution) -> Number | str:
    if name == "reply":
        return outcome.reply_words(outcome.played)
    if name == "margin":
        return _known(outcome.margin, "No reply leaves the leader less, so there is no margin.")
    if name in ("value", "follower value"):
        return outcome.leader_value if name == "value" else outcome.follower_value
    worst = _known(outcome.worst_value, "That is out of reach in a game this large.")
    return worst if name == "worst value" else outcome.reply_words(outcome.worst_response or ())


def _known(number: Number | None, why_not: str) -> Number:
    if number is None:
        raise SbagError(why_not)
    return number


def _checked(text: str) -> str:
    if "{{" in _PLACEHOLDER.sub("", text):
        raise SbagError("A placeholder that opens with {{ must close with }} on the same line.")
    return text
