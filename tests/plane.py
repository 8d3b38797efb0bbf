"""Views of the complex plane."""

import numpy as np


def points(view, width, height):
    """The point at each pixel's centre."""
    xmin, xmax, ymin, ymax = view
    x = xmin + (np.arange(width) + 0.5) * ((xmax - xmin) / width)
    y = ymax - (np.arange(height) + 0.5) * ((ymax - ymin) / height)
    return x + 1j * y[:, None]


def lua_view(numbers):
    return "{" + ", ".join(repr(float(number)) for number in numbers) + "}"


def lua_complexes(numbers):
    return "{" + ", ".join(lua_view((complex(z).real, complex(z).imag)) for z in numbers) + "}"
