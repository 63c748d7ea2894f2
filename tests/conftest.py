import os
import shutil

os.environ["QT_QPA_PLATFORM"] = "offscreen"

import pytest
from hypothesis import settings

from randdag_gui.cli.main import main

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture
def system_dot():
    return shutil.which("dot") or pytest.skip("no system Graphviz")


@pytest.fixture
def cli(capfdbinary, qapp):
    """Runs `randdag` in this process, and returns its status, output and messages."""

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        out, err = capfdbinary.readouterr()
        return status, out.decode(errors="replace"), err.decode()

    return run
