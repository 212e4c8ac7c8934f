"""Python files as plug-ins."""

import copyreg
import sys
import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from ._cost import Cost
from ._method import Method
from ._native import InputError

Addition = Method | Cost


def _reduce(addition: Addition) -> tuple[Any, ...]:
    """pickle finds a function by its name, which a decorator has given to the addition."""
    field = "rule" if isinstance(addition, Method) else "source"
    code = getattr(addition, field)
    module = sys.modules.get(getattr(code, "__module__", ""))
    if getattr(module, getattr(code, "__qualname__", ""), None) is addition:
        code.__qualname__ += f".{field}"
    return type(addition), tuple(vars(addition).values())


copyreg.pickle(Method, _reduce)
copyreg.pickle(Cost, _reduce)


def load_script(path: Path) -> list[Addition]:
    """Runs the file, and returns the methods and costs that it defines or imports."""
    if not path.is_file():
        raise InputError("there is no such file")
    path = path.resolve()
    module = ModuleType("_consensim_plugin_" + path.stem.replace(".", "_"))
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))  # for its helpers; last, so that it hides no library
    try:
        # Not through the importer, whose cache can miss an edit made within the same second.
        exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), vars(module))
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__)
                 if frame.filename == str(path)]
        place = f"line {lines[-1]}: " if lines else ""
        raise InputError(f"{place}{type(error).__name__}: {error}") from error
    found = dict.fromkeys(each for each in vars(module).values() if isinstance(each, Addition))
    if not found:
        raise InputError("it defines nothing with @consensim.method or @consensim.cost")
    return list(found)
