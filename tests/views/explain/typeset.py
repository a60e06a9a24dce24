"""Reads typeset sums back from the LaTeX or the MathML alone, and redoes them."""

import ast
import operator
import re
from fractions import Fraction
from xml.etree import ElementTree

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def compute(text):
    """The value of printed arithmetic, taking each number exactly as printed."""
    text = text.strip()

    def walk(node):
        if isinstance(node, ast.BinOp):
            return OPERATORS[type(node.op)](walk(node.left), walk(node.right))
        if isinstance(node, ast.UnaryOp):
            return -walk(node.operand)
        return Fraction(text[node.col_offset : node.end_col_offset])

    return walk(ast.parse(text, mode="eval").body)


def check_line(line):
    """Whether the line ends in 'numbers = result', which must then be true."""
    parts = re.split("([=≈])", line)
    if len(parts) < 3 or not all(re.fullmatch(r"[-+*/().\d ]*\d[ )]*", p) for p in parts[-3::2]):
        return False
    expression, relation, result = parts[-3:]
    if relation == "=":
        assert compute(expression) == compute(result), line
    else:
        # Each number is rounded to six digits, so the slack follows the terms' sizes.
        slack = 3e-5 * abs(compute(expression.replace(" - ", " + ")))
        assert abs(compute(expression) - compute(result)) <= slack, line
    return True


def check_printed(text):
    """Checks the sums in Markdown or LaTeX, and returns how many there were."""
    count = 0
    for line in re.findall(r"(?<!\\)\$([^$\n]+)\$(?:\\par)?$", text, re.MULTILINE):
        line = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"(\1/\2)", line)
        line = re.sub(r"\^\{(-?\d+)\}", r"**(\1)", line)
        count += check_line(line.replace(r"\times", "*").replace(r"\approx", "≈"))
    return count


def _read(element):
    inner = [_read(child) for child in element]
    if element.tag == "mfrac":
        return "({}/{})".format(*inner)
    if element.tag == "msup":
        return "{}**({})".format(*inner)
    return " ".join(inner) if inner else (element.text or "").replace("−", "-").replace("×", "*")


def check_html(page):
    """The same for MathML."""
    lines = re.findall(r'<span class="maths">.*?</span></span>', page)
    return sum(check_line(_read(ElementTree.XML(line.replace("<wbr>", "")))) for line in lines)
