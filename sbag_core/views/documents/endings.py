"""A file's ending is a promise about its format. Endings such as .txt promise nothing."""

import re
from pathlib import PurePath

from sbag_core.model.basics.errors import SbagError
from sbag_core.model.basics.wording import quote

_OWN = {
    "Markdown": (".md", ".markdown"),
    "LaTeX": (".tex", ".latex", ".ltx"),
    "HTML": (".html", ".htm"),
    "CSV": (".csv",),
}
FORMS = {"markdown": "Markdown", "latex": "LaTeX", "html": "HTML"}
_OTHERS = re.compile(
    r"\.(pdf|e?ps|dvi|docx?|odt|rtf|pages|epub|xhtml|pptx?|odp|xls[xm]?|ods|tsv|json|ipynb|xml"
    r"|ya?ml|parquet|png|jpe?g|gif|svg|webp|zip|gz|graphml|gexf|gml|nfg)"
)


def promised(name: str) -> str | None:
    """The format of ours that the ending stands for, if any."""
    ending = PurePath(name).suffix.lower()
    return next((form for form, endings in _OWN.items() if ending in endings), None)


def check_ending(name: str, form: str, advice: str = "") -> None:
    """Refuse to write one of our formats under a name that promises something else."""
    if promised(name) not in (None, form) or _OTHERS.fullmatch(PurePath(name).suffix.lower()):
        raise SbagError(
            f"Cannot write {form} to {quote(name)}, as its ending promises another format. "
            f"End its name in {_OWN[form][0]} or .txt.{advice}"
        )


def form_of(name: str, wanted: str | None = None) -> str:
    """Which of `FORMS` a page gets under that name. Markdown, unless the name or `wanted` says."""
    by_title = {title: form for form, title in FORMS.items()}
    form = wanted or by_title.get(promised(name) or "", "markdown")
    advice = ""
    if name.lower().endswith(".pdf"):
        advice = " For a PDF, write .html and print it, or write .tex and run pdflatex on it."
    check_ending(name, FORMS[form], advice)
    return form
