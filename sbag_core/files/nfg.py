"""The expanded game in Gambit's strategic-form format, with exact payoffs."""

from sbag_core.files.escape import one_line
from sbag_core.model.instance import Instance
from sbag_core.model.tabulate import tabulate


def _quoted(text: str) -> str:
    """Gambit takes printable ASCII only, without doubled spaces."""
    plain = " ".join(one_line(text).replace("\\", "/").split())
    return '"' + plain.encode("ascii", "xmlcharrefreplace").decode().replace('"', r"\"") + '"'


def write(instance: Instance) -> bytes:
    """Payoffs come in pairs, with the first player's strategy changing fastest."""
    game = tabulate(instance)
    choices = (
        " ".join(_quoted(game.choice_labels[chosen]) for chosen in side)
        for side in (game.choices, game.replies)
    )
    lines = [
        f'NFG 1 R {_quoted(instance.name)} {{ "Leader" "Follower" }}',
        "{ " + " ".join("{ " + names + " }" for names in choices) + " }",
        '"The leader commits first; this file holds the payoffs only."',
        "",
        *(
            " ".join(f"{f} {g}" for f, g in zip(leader, follower, strict=True))
            for leader, follower in zip(game.leader, game.follower, strict=True)
        ),
    ]
    return ("\n".join(lines) + "\n").encode()
