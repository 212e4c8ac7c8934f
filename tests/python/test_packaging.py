"""What goes into the archives that pip builds. Nothing is compiled here."""

import shutil
import tarfile
import zipfile
from pathlib import Path

import pytest

from support import ROOT

build = pytest.importorskip("scikit_build_core.build")


def test_virtual_environments_in_the_checkout_stay_out(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    checkout = tmp_path / "checkout"
    shutil.copytree(ROOT / "tools/python", checkout / "tools/python")
    for name in ("pyproject.toml", "CMakeLists.txt", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, checkout)
    for name in ("venv", ".venv", "venv-3.12"):
        (checkout / name / "bin").mkdir(parents=True)
        (checkout / name / "bin/activate").touch()
    monkeypatch.chdir(checkout)
    with tarfile.open(tmp_path / build.build_sdist(str(tmp_path))) as source:
        in_source = source.getnames()
    wheel_name = build.build_wheel(str(tmp_path), {"wheel.cmake": "false"})
    with zipfile.ZipFile(tmp_path / wheel_name) as wheel:
        in_wheel = wheel.namelist()
    for names in (in_source, in_wheel):
        assert any(name.endswith("consensim/_run.py") for name in names)
        assert [name for name in names if "venv" in name] == []
