"""Tells whether Python code has changed since a run was kept.

A file's text would not do: a notebook has no file, and a function also depends on the helpers and
values that it names. So the code is hashed with all that it reaches, up to installed libraries,
which count by name and version.
"""

import hashlib
import os
import pickle
import site
import sys
import sysconfig
import uuid
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType, SimpleNamespace

_LIBRARY_FOLDERS = (
    sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages(),
    os.path.dirname(__file__))


def fingerprint(value: object, owner: object) -> str:
    """The package that defines `owner` counts as the user's own, even if it is installed."""
    digest = hashlib.sha256(sys.version.encode())
    try:
        _Describer(SimpleNamespace(write=digest.update), _package_of(owner)).dump(value)
    except Exception:
        return uuid.uuid4().hex  # what cannot be read might have changed
    return digest.hexdigest()


def _package_of(value: object) -> str:
    name = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", "")
    return str(name).partition(".")[0]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


class _Describer(pickle.Pickler):
    """Pickles data as usual, and code by its content in place of its name."""

    def __init__(self, sink: SimpleNamespace, own_package: str) -> None:
        super().__init__(sink)
        self.fast = True  # otherwise equal objects would differ from identical ones
        self.own_package = own_package
        self.met: dict[int, object] = {}

    def persistent_id(self, value: object) -> object:
        if isinstance(value, set | frozenset):
            return sorted(value, key=repr)  # their order differs between processes
        if isinstance(value, CodeType):
            return [value.co_code, value.co_consts, value.co_names, value.co_varnames]
        if isinstance(value, property):
            return [value.fget]
        if callable(value) and not isinstance(value, type) and hasattr(value, "__wrapped__"):
            if not isinstance(value, FunctionType) or self.is_library(value):
                return [type(value).__name__, value.__wrapped__]  # as from jax.jit
        if not isinstance(value, FunctionType | ModuleType | type):
            return None
        if self.is_library(value) or id(value) in self.met:
            package = sys.modules.get(_package_of(value))
            return [_package_of(value), str(getattr(package, "__version__", "")), value.__name__]
        self.met[id(value)] = value
        if isinstance(value, FunctionType):
            return self.parts_of(value)
        members = {name: member for name, member in vars(value).items()
                   if callable(member) or not name.startswith(("__", "_abc_"))}
        return [members, value.__bases__ if isinstance(value, type) else None]

    def is_library(self, value: object) -> bool:
        package = _package_of(value)
        if package in (self.own_package, "__main__") or package not in sys.modules:
            return False
        file = getattr(sys.modules[package], "__file__", None)
        return package in sys.stdlib_module_names or str(file).startswith(_LIBRARY_FOLDERS)

    @staticmethod
    def parts_of(function: FunctionType) -> object:
        known = function.__globals__
        used = {name: known[name] for name in _names_in(function.__code__) if name in known}
        cells = [cell.cell_contents for cell in function.__closure__ or ()]
        return [function.__code__, function.__defaults__, function.__kwdefaults__, cells, used]
