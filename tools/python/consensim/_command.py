"""The consensim command. It runs inside Python, so that --plugin can name a Python file."""

import os
import signal
import sys

from . import _native
from ._plugins import load_script


def main() -> int:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # which Python ignores, unlike other programs
    return _native.run_command([os.fsencode(word) for word in sys.argv], load_script)
