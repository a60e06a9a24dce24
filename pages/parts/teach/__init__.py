"""The sections of the Teach page."""
