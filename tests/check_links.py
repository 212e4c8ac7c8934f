#!/usr/bin/env python3
"""Fails if a page of the manual links to a file or a heading that is not there."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    for link in re.findall(r"\]\((?!https?:)([^) ]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"{page.relative_to(ROOT)}: {link} leads nowhere"


pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]
sys.exit("\n".join(fault for page in pages for fault in broken_links(page)) or None)
