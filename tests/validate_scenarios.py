#!/usr/bin/python3
"""Every shipped scenario is valid under scenarios/schema.json, as an editor would judge it."""

import json
import re
import subprocess
import unittest
from pathlib import Path

import jsonschema

ROOT = Path(__file__).resolve().parents[1]
STRING_OR_COMMENT = re.compile(r'("(?:\\.|[^"\\])*")|//[^\n]*|/\*.*?\*/', re.DOTALL)


def read(name):
    text = (ROOT / name).read_text(encoding="utf-8")
    return json.loads(STRING_OR_COMMENT.sub(lambda match: match.group(1) or "", text))


class Schema(unittest.TestCase):
    def setUp(self):
        schema = read("scenarios/schema.json")
        kind = jsonschema.validators.validator_for(schema)
        kind.check_schema(schema)
        self.validator = kind(schema)

    def test_shipped_scenarios_are_valid(self):
        command = ["git", "ls-files", "scenarios/*.json", ":!scenarios/schema.json"]
        names = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
        self.assertIn("scenarios/quickstart.json", names)
        for name in names:
            with self.subTest(name):
                self.validator.validate(read(name))

    def test_a_typo_is_not(self):
        self.assertFalse(self.validator.is_valid(read("scenarios/quickstart.json") | {"trails": 3}))


if __name__ == "__main__":
    unittest.main()
