import subprocess
import sys

from ..support.command import ROOT


def test_mypy_accepts_the_documented_uses_and_rejects_mistakes():
    command = [sys.executable, "-m", "mypy", "--strict", "tests/api/typed_program.py"]
    process = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert process.returncode == 0, process.stdout
