"""Colours that readers with any common colour blindness can tell apart, on white or on black."""

import numpy as np

#: The first seven are Okabe and Ito's, adjusted to show on both backgrounds; most others are Paul Tol's.
_DISTINCT = (
    *("#1a6bb3", "#e69f00", "#009e73", "#cc79a7", "#78cff2", "#d55e00", "#dccb35"),
    *("#6f52b8", "#a63a66", "#6fd0bb", "#8a8a2a", "#8c6239"),
)
#: Stops along viridis, short of its darkest and lightest ends.
_RAMP = ("#4b3f94", "#31709e", "#21a08c", "#6cc75a", "#e3cf2a")
#: For missing values and the unassigned, and for what is folded away or past the colours.
GREY, NEUTRAL = "#a4a9b0", "#70767f"


def distinct_color(slot: int) -> str:
    """The colour at a place in the palette.

    Past the end of the palette, its colours come round again, lighter and then darker.
    """
    lap, place = divmod(slot, len(_DISTINCT))
    base = _DISTINCT[place]
    return (base, _mix(base, "#ffffff", 0.45), _mix(base, "#000000", 0.35))[lap % 3]


def ramp_colors(count: int) -> list[str]:
    places = np.linspace(0, len(_RAMP) - 1, count)
    stops = np.minimum(places.astype(int), len(_RAMP) - 2)
    return [
        _mix(_RAMP[stop], _RAMP[stop + 1], place - stop) for stop, place in zip(stops, places, strict=True)
    ]


def _mix(one: str, other: str, share: float) -> str:
    pairs = zip(bytes.fromhex(one[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()
