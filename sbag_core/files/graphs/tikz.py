"""The market's graph as a TikZ picture, in a document that compiles on its own."""

from sbag_core.files.escape import LATEX_PREAMBLE, latex
from sbag_core.files.native.json_format import edge_rows
from sbag_core.model.basics.errors import Refusal
from sbag_core.model.basics.numbers import stored
from sbag_core.model.market.instance import Instance

_MOST_NODES_A_SIDE = 40
_MOST_EDGES_LABELLED = 30
_LABEL_STYLE = r"pos=0.72, sloped, above, inner sep=1pt, font=\scriptsize"


def write(instance: Instance) -> bytes:
    tallest = max(len(instance.media), len(instance.customers), 1)
    if tallest > _MOST_NODES_A_SIDE:
        size = instance.describe()
        raise Refusal(f"A TikZ picture holds {_MOST_NODES_A_SIDE} nodes a side; this is {size}.")
    height = min(1.3 * tallest, 18.0)
    customers = [
        c.name if c.size == 1 else f"{c.name} ({stored(c.size)})" for c in instance.customers
    ]
    lines = [r"\documentclass{article}", LATEX_PREAMBLE, r"\usepackage{tikz}", r"\pagestyle{empty}"]
    lines += [
        r"\begin{document}",
        r"% Edge labels are (p, p_recapture).",
        r"\noindent\begin{tikzpicture}",
    ]
    for key, x, shape, side, edge, names in (
        ("m", 0, "rectangle", "left", "west", instance.media_names),
        ("c", 7, "circle", "right", "east", customers),
    ):
        for number, name in enumerate(names):
            y = -height * (number + 0.5) / len(names)
            lines.append(rf"  \node[draw, {shape}] ({key}{number}) at ({x}, {y:.2f}) {{}};")
            lines.append(rf"  \node[{side}] at ({key}{number}.{edge}) {{{latex(name)}}};")
    table = instance.table
    for medium, customer, (*_, p, recapture) in zip(
        table.medium, table.customer, edge_rows(instance), strict=True
    ):
        text = ""
        if len(table) <= _MOST_EDGES_LABELLED:
            text = f" node[{_LABEL_STYLE}] {{({p}, {recapture})}}"
        lines.append(rf"  \draw (m{medium}) --{text} (c{customer});")
    return "\n".join([*lines, r"\end{tikzpicture}", r"\end{document}", ""]).encode()
