"""Bytes: on disk, in archives, as text, and in the formats that SBAG does not read."""
