"""Bytes as text."""

import json


def decode(raw: bytes) -> tuple[str, bool]:
    """The text, and whether it was not Unicode: it is then taken for the West's Windows "ANSI"."""
    from bs4.dammit import UnicodeDammit  # slow to import, and a job reads no text

    # The first that fits is taken. Guessing by statistics misreads UTF-8 tables with a few symbols.
    found = UnicodeDammit(raw, known_definite_encodings=[json.detect_encoding(raw), "cp1252", "latin-1"])
    return found.unicode_markup or "", not (found.original_encoding or "utf").startswith("utf")
