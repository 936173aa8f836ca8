"""A figure as a PNG file. Pillow tries five filters on each row, but on flat colours none is as good."""

import io
import struct
import zlib
from collections.abc import Mapping
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from PIL.PngImagePlugin import PngInfo

_LEVEL = 3  # of zlib; the next takes twice as long, and saves a tenth


class _Pixels(io.BytesIO):
    """Takes the picture that is written to it, with its shape and without a copy."""

    def write(self, picture: Any) -> int:
        self.rgba = np.asarray(picture)
        return self.rgba.size


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


def png(figure: Figure, dpi: float, metadata: Mapping[str, str | None]) -> bytes:
    """With the pixels and the metadata that `Figure.savefig` would give."""
    Figure.savefig(figure, drawn := _Pixels(), format="rgba", dpi=dpi)
    height, width, _ = drawn.rgba.shape
    packer, notes = zlib.compressobj(_LEVEL), PngInfo()
    rows = [packer.compress(b"\0" + row.tobytes()) for row in drawn.rgba]  # 0 stands for no filter
    software = f"Matplotlib version{matplotlib.__version__}, https://matplotlib.org/"
    for key, words in {"Software": software, **metadata}.items():
        if words is not None:
            notes.add_text(key, words)
    per_metre = int(dpi / 0.0254 + 0.5)
    chunks = [
        (b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)),  # 8 bits each of R, G, B and alpha
        *(chunk[:2] for chunk in notes.chunks),
        (b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1)),
        (b"IDAT", b"".join([*rows, packer.flush()])),
        (b"IEND", b""),
    ]
    return b"\x89PNG\r\n\x1a\n" + b"".join(_chunk(*each) for each in chunks)
