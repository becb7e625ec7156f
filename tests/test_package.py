"""The built wheel is whole, and runs from outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FOLDERS = ("solvers", "generator", "grader", "templates", "app")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    files = {f"sidesway/{path.relative_to(source).as_posix()}" for path in source.glob("*/**/*") if path.is_file()}
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=source, check=True)
    return next((source / "dist").glob("*.whl")), files


def test_the_wheel_holds_every_file_and_runs_the_demo(wheel, tmp_path):
    path, files = wheel
    with zipfile.ZipFile(path) as archive:
        assert files - set(archive.namelist()) == set()
        archive.extractall(tmp_path / "site")
    # -S keeps the checkout's editable install out of sight.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])}
    command = [sys.executable, "-S", "-m", "sidesway.app", "demo", "demo"]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    assert "simulated" in run.stdout
    assert next((tmp_path / "demo").rglob("grades.csv")).stat().st_size > 100


def test_solving_in_numbers_needs_none_of_the_slow_imports():
    script = (
        "import sys; from sidesway.app.cli import application; "
        "application('solve')(['solve', sys.argv[1]], standalone_mode=False); "
        "print({'sympy', 'pandas', 'reportlab', 'flask'} & set(sys.modules))"
    )
    case = ROOT / "tests/data/cases/beam-two-spans.toml"
    run = subprocess.run([sys.executable, "-c", script, case], capture_output=True, encoding="utf-8", check=True)
    assert run.stdout.splitlines()[-1] == "set()"
