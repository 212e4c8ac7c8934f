#!/usr/bin/env python3
"""Writes segments.csv: digits on a seven-segment display, in changing light and with noise."""

import random
from pathlib import Path

LIT = ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"]

draws = random.Random(1)
lines = ["a,b,c,d,e,f,g,digit"]
for row in range(2000):
    digit = row % 10
    light = draws.uniform(0, 1)
    levels = [(segment in LIT[digit]) + light + draws.gauss(0, 0.2) for segment in "abcdefg"]
    lines.append(",".join([*(f"{level:.1f}" for level in levels), str(digit)]))
Path(__file__).with_suffix(".csv").write_text("\n".join(lines) + "\n")
