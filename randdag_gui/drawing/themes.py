"""The light and the dark theme, and one in greys for print.

The palettes follow Okabe and Ito's colours and the ramps the viridis map, both made for colour-blind readers.
They are adjusted so that any two stay apart under each simulated kind of colour blindness, which is tested.
The scales change in lightness as well as in hue. None holds a red: that belongs to the staircase.
"""

from dataclasses import dataclass

SCALE_STOPS = (9, 12, 16, 25, 50, 110, 300, 1000, 3000, 8000, 30_000)
"""Ranks, ever further apart, so that a dense graph of any size spans several colours."""


@dataclass(frozen=True)
class Theme:
    """The colours of everything that is drawn, each as #rrggbb."""

    name: str
    background: str
    panel: str
    ink: str
    muted: str
    grid: str
    vertex: str
    edge: str
    accent: str
    halo: str
    staircase: str
    palette: tuple[str, ...]
    """Distinct colours, for the lowest ranks or out-degrees and for the series of a chart."""
    scale: tuple[str, ...]
    """The colours at SCALE_STOPS, for the ranks or out-degrees past the palette."""
    ramp: tuple[str, ...]
    """From little to much, for a heat map of counts."""


LIGHT = Theme(
    name="light",
    background="#ffffff",
    panel="#f3f4f7",
    ink="#1d2433",
    muted="#626b7d",
    grid="#e0e3ea",
    vertex="#f5f7fb",
    edge="#566176",
    accent="#2a62c9",
    halo="#ffc933",
    staircase="#dc1f2e",
    palette=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#4b3a9b", "#979330", "#6b6b6b"),
    scale=(
        "#3b0a45",
        "#9e449e",
        "#3192a1",
        "#5bc66e",
        "#dac81f",
        "#d98e1f",
        "#8a5a2b",
        "#62308f",
        "#2a62c9",
        "#3fd0d4",
        "#c8e86a",
    ),
    ramp=("#440154", "#46327e", "#365c8d", "#277f8e", "#1f9a84", "#43b060", "#8fb82a", "#e0ad00"),
)

DARK = Theme(
    name="dark",
    background="#15181f",
    panel="#1f232c",
    ink="#e9ecf2",
    muted="#9aa3b5",
    grid="#2e3440",
    vertex="#272d3a",
    edge="#a3adc0",
    accent="#6ea3ff",
    halo="#ffdb7a",
    staircase="#ff4d55",
    palette=("#53a2fc", "#f4a111", "#05d290", "#e1a1da", "#bfe6fb", "#967dcc", "#d6d65c", "#9ba3a7"),
    scale=(
        "#7d45b0",
        "#dc7ae0",
        "#2fa3b5",
        "#6ccd5a",
        "#fde725",
        "#eda03a",
        "#a87848",
        "#9458c5",
        "#4981f3",
        "#55e0e4",
        "#dcf58c",
    ),
    ramp=("#8a5fd0", "#5f74cf", "#3b8fbb", "#22a7a0", "#35bd7c", "#7ad151", "#bddf26", "#fde725"),
)

PRINT = Theme(
    name="print",
    background="#ffffff",
    panel="#f2f2f2",
    ink="#000000",
    muted="#333333",
    grid="#d4d4d4",
    vertex="#ffffff",
    edge="#3c3c3c",
    accent="#000000",
    halo="#a8a8a8",
    staircase="#000000",
    # Greys cannot be told apart as colours can, but they can be put in order: the first is the darkest.
    palette=("#2a2a2a", "#666666", "#8e8e8e", "#a2a2a2", "#ababab", "#b1b1b1", "#b5b5b5", "#b8b8b8"),
    scale=tuple("#" + f"{0xBA + stop:02x}" * 3 for stop in range(len(SCALE_STOPS))),
    ramp=("#c8c8c8", "#000000"),
)

WINDOW_THEMES = (LIGHT, DARK)
THEMES = {theme.name: theme for theme in (*WINDOW_THEMES, PRINT)}


def channels(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)


def blend(first: str, second: str, share: float) -> str:
    """The first colour, moved this share of the way to the second."""
    pairs = zip(channels(first), channels(second), strict=True)
    return "#" + "".join(f"{round(a + (b - a) * share):02x}" for a, b in pairs)


def along(ramp: tuple[str, ...], share: float) -> str:
    place = share * (len(ramp) - 1)
    stop = min(int(place), len(ramp) - 2)
    return blend(ramp[stop], ramp[stop + 1], place - stop)


def ink_on(fill: str) -> str:
    """Dark or white, whichever reads better on this colour."""
    red, green, blue = ((channel / 255) ** 2.2 for channel in channels(fill))
    dark = "#000000" if red == green == blue else "#10141c"
    return dark if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.2 else "#ffffff"
