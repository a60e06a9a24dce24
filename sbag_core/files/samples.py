"""The catalogue of sample markets."""

from functools import cache

from sbag_core.files.json_format import from_dict, parse
from sbag_core.files.locations import SAMPLES
from sbag_core.model.errors import SbagError
from sbag_core.model.instance import Instance
from sbag_core.model.wording import quote, suggest


@cache
def sample_names() -> tuple[str, ...]:
    """The names that `load` knows, the paper's examples first.

    >>> sample_names()[:2]
    ('example-4.1', 'example-4.2')
    """
    names = (path.stem for path in SAMPLES.glob("*.json"))
    return tuple(sorted(names, key=lambda name: (not name.startswith("example"), name)))


@cache
def sample(name: str) -> Instance:
    if name not in sample_names():
        raise SbagError(
            f"There is no file or sample called {quote(name)}.{suggest(name, sample_names())}"
        )
    return from_dict(parse((SAMPLES / f"{name}.json").read_text(encoding="utf-8")))
