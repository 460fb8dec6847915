"""The pixels of any still picture that Pillow opens, as a viewer shows them."""

from __future__ import annotations

import io
import threading
import warnings
from typing import Any, NamedTuple

import numpy as np

from ...support.errors import InputError
from ...support.integers import Array, smallest_dtype
from ...support.limits import require
from . import colours

_WHITE = 255
_one_at_a_time = threading.Lock()  # Pillow's own limit is global.


class Pixels(NamedTuple):
    """Each pixel is the number of its colour in the `palette`, which has red, green and blue."""

    name: str
    pixels: Array
    palette: Array
    comment: str
    has_a_scale: bool = True  # whether the format says which number is white

    def colours_in(self, part: Array) -> tuple[Array, Array]:
        """The numbers of the colours in a part of the pixels, and those colours."""
        numbers = np.flatnonzero(np.bincount(part.ravel()))
        return numbers, self.palette[numbers]

    @property
    def lightness(self) -> Array:
        return np.asarray((self.palette @ colours.LIGHTNESS).astype(np.float32)[self.pixels])


def opened(data: bytes, name: str) -> Pixels | None:
    """None if the data are no picture."""
    from PIL import Image, UnidentifiedImageError

    with _one_at_a_time, warnings.catch_warnings(action="ignore"):
        pillows_limit = Image.MAX_IMAGE_PIXELS
        Image.MAX_IMAGE_PIXELS = None
        try:
            return _decoded(Image.open(io.BytesIO(data)), name)
        except InputError:
            raise
        except Exception as error:  # Pillow reports a damaged file in many ways.
            if isinstance(error, UnidentifiedImageError) and not data.startswith(b"\x89PNG"):
                return None
            raise InputError(f"Cannot read {name} as a picture: {error}.") from None
        finally:
            Image.MAX_IMAGE_PIXELS = pillows_limit


def _decoded(image: Any, name: str) -> Pixels:
    """Turned as its EXIF tag says, and on white paper."""
    from PIL import Image, ImageOps

    require("cells", 8 * image.width * image.height, f"{name} takes the room of {{}} cells")
    frames = getattr(image, "n_frames", 1)
    if frames > 1:
        raise InputError(f"{name} has {frames:,} frames. Save the rows as one still picture.")
    comment = str(image.info.get("Comment", ""))
    upright = ImageOps.exif_transpose(image)
    if upright.mode.startswith(("I", "F")):  # Converting would cut these down to a byte.
        return _of_deep_greys(np.asarray(upright), upright.info.get("transparency"), name, comment)

    paper = Image.new("RGBA", upright.size, "white")
    in_colour = upright.convert("RGBA")
    packed = np.asarray(Image.alpha_composite(paper, in_colour)).view("<u4")[..., 0]
    values = np.unique(packed)
    palette = values.view(np.uint8).reshape(-1, 4)[:, :3].astype(float)
    pixels = np.searchsorted(values, packed).astype(smallest_dtype(len(values)))
    return Pixels(name, pixels, palette, comment)


def _of_deep_greys(values: Array, transparent: int | None, name: str, comment: str) -> Pixels:
    """Viewers show 1.0 as white, or the greatest number of 16 bits. Programs also write others."""
    if not np.isfinite(values).all() or values.min() < 0:
        raise InputError(f"{name} has values that are no greys. Save the run as .npy or as text.")
    whites = [1, _WHITE, 2**16 - 1] if values.dtype.kind == "f" else [_WHITE, 2**16 - 1]
    white = next((x for x in whites if x >= values.max()), float(values.max()))
    if transparent is not None:
        values = np.where(values == transparent, white, values)
    greys, pixels = np.unique(values, return_inverse=True)
    palette = (_WHITE / white * greys)[:, None].repeat(3, axis=1)
    return Pixels(name, pixels.reshape(values.shape), palette, comment, has_a_scale=False)
