"""Tables as course notes have them, in Markdown and LaTeX."""

import re

from sbag_core.files.grids.grid import Grid, Rows
from sbag_core.model.basics.errors import SbagError

_MARKDOWN_RULE = re.compile(r"(?m)^(?=.*\|)(?=.*--)[ |:-]+$")
_LATEX_TABLE = re.compile(
    r"\\begin\{(tabular|array|game|[pb]?matrix)\}(?:\[[^]]*\]|\{(?:[^{}]|\{[^{}]*\})*\})*"
    r"(.*?)\\end\{\1\}",
    re.DOTALL,
)
# In order: what only draws or spaces, fractions, and the commands that only style their text.
_LATEX_TO_TEXT = (
    (r"\\(hline|[a-z]+rule|cline|left|right)(?![a-z])(\(\w+\))?(\{\d+-\d+\})?|\\[,;! ]", ""),
    (r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
    (r"\\(?:multirow\{[^{}]*\}\{[^{}]*\}|text\w*|math\w+|emph|underline|boxed)\{([^{}]*)\}", r"\1"),
    (r"\{,\}", ","),
    (r"(?<!\\)\$|\\[()]|\\(?=[$%&#_])", ""),
)
_LONGEST_NOTES = 1_000_000


def split(text: str) -> Grid | None:
    """Return the cells of the text's Markdown or LaTeX tables, or None if it has none."""
    if len(text) > _LONGEST_NOTES:
        return None
    if _MARKDOWN_RULE.search("\n".join(lines := text.splitlines())):
        return Grid(list(map(_markdown_row, lines)), separator="|")
    if not re.search(r"\\(begin|documentclass)[{[]", text):
        return None
    rows: Rows = []
    for _, table in _LATEX_TABLE.findall(re.sub(r"(?<!\\)%.*", "", "\n".join(lines))):
        rows += [[]] if rows else []
        rows += [row for row in map(_latex_row, re.split(r"\\\\(?:\[\w+\])?", table)) if any(row)]
    if not rows:
        raise SbagError("This is LaTeX without a tabular, which SBAG does not read.")
    return Grid(rows, separator="&")


def _markdown_row(line: str) -> list[str]:
    """Return a line's cells without their emphasis. The prose around a table is a comment."""
    if "|" not in line:
        return [f"# {line}"] if line.strip() else []
    if _MARKDOWN_RULE.match(line):
        return ["---"]
    cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|"))
    cells = [re.sub(r"(\*\*?|`)(\S.*?)\1", r"\2", cell).replace("\\|", "|") for cell in cells]
    return [re.sub(r"\$(.+?)\$", lambda maths: _plain(maths[1]), cell).strip() for cell in cells]


def _latex_row(row: str) -> list[str]:
    spans = r"\\multicolumn\{(\d\d?)\}\{[^{}]*\}\{((?:[^{}]|\{[^{}]*\})*)\}"
    row = re.sub(spans, lambda span: span[2] + "&" * (int(span[1]) - 1), row)
    return [_plain(cell) for cell in re.split(r"(?<!\\)&", row)]


def _plain(latex: str) -> str:
    for pattern, text in _LATEX_TO_TEXT:
        latex = re.sub(pattern, text, latex)
    return " ".join(latex.replace("~", " ").split())
