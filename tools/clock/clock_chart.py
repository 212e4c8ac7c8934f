#!/usr/bin/python3
"""Draws docs/images/clock.svg: predicted against measured time, for TCP and for the radios."""

import math
from collections.abc import Iterator

import check_radio
import check_tcp
from harness import ROOT

SIDE, LEFT, TOP, STEP = 300, 62, 36, 380
# A name, a colour, whether its marks are filled, and pairs of measured and predicted seconds.
Series = tuple[str, str, bool, list[tuple[float, float]]]


def text(x: float, y: float, words: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{more}>{words}</text>'


def mark(x: float, y: float, colour: str, filled: bool) -> str:
    return (f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.2" stroke="{colour}" '
            f'fill="{colour if filled else "none"}" fill-opacity="0.75"/>')


def panel(title: str, series: list[Series]) -> Iterator[str]:
    """Both axes are logarithmic, and alike."""
    times = [time for *_, pairs in series for pair in pairs for time in pair]
    low, high = math.log10(min(times) / 1.4), math.log10(max(times) * 1.4)

    def at(time: float) -> float:
        return SIDE * (math.log10(time) - low) / (high - low)

    yield text(SIDE / 2, -14, title, more=' font-weight="bold"')
    ticks = (step * 10.0 ** power for power in range(-4, 4) for step in (1, 3))
    for tick in (tick for tick in ticks if 0 <= at(tick) <= SIDE):
        place = at(tick)
        yield f'<path d="M{place:.1f} 0V{SIDE}M0 {SIDE - place:.1f}H{SIDE}" stroke="#e6e6e6"/>'
        yield text(place, SIDE + 16, f"{tick:g}")
        yield text(-6, SIDE - place + 4, f"{tick:g}", "end")
    yield f'<path d="M0 0V{SIDE}H{SIDE}M0 {SIDE}L{SIDE} 0" stroke="#777" fill="none"/>'
    yield text(SIDE / 2, SIDE + 36, "Measured, in seconds")
    yield text(-SIDE / 2, -44, "Predicted, in seconds", more=' transform="rotate(-90)"')
    for row, (name, colour, filled, pairs) in enumerate(series):
        yield from (mark(at(x), SIDE - at(y), colour, filled) for x, y in pairs)
        yield mark(16, 16 + 18 * row, colour, filled)
        yield text(26, 20 + 18 * row, name, "start")


def main() -> None:
    tcp, radios = check_tcp.compare(), check_radio.comparisons()
    panels = [
        panel("Against Linux's TCP", [
            ("transport ideal", "#d55e00", False, [(case.measured, case.ideal) for case in tcp]),
            ("transport tcp", "#0072b2", True, [(case.measured, case.tcp) for case in tcp])]),
        panel("Against ns-3's radios", [
            ("medium csma", "#009e73", True, [(row.measured, row.predicted) for row in radios])]),
    ]
    width, height = STEP * len(panels), TOP + SIDE + 48
    lines = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
             f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="white"/>']
    for number, parts in enumerate(panels):
        lines += [f'<g transform="translate({LEFT + STEP * number} {TOP})">', *parts, "</g>"]
    (ROOT / "docs" / "images" / "clock.svg").write_text("\n".join([*lines, "</svg>\n"]))


if __name__ == "__main__":
    main()
