"""The errors that SBAG raises on purpose."""


class SbagError(ValueError):
    """Bad input or a refusal. The message is written for the user."""


class Refusal(SbagError):
    """The input is valid, but too large or of the wrong kind for what was asked."""


class ReadingWarning(UserWarning):
    """A reader left something out, merged it or filled it in."""
