import gc
import os
import shutil
import subprocess

os.environ["QT_QPA_PLATFORM"] = "offscreen"

import pytest
from hypothesis import settings

from randdag_gui.cli.main import main

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--fail-on-skip", action="store_true", help="count a skipped test as a failure")


def _refuse_skip(report, config):
    # The report itself is changed, so the failure also reaches the controller from an xdist worker.
    if config.getoption("--fail-on-skip") and report.skipped and not hasattr(report, "wasxfail"):
        _file, _line, reason = report.longrepr
        report.outcome = "failed"
        report.longrepr = f"--fail-on-skip allows no skip. {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport(item):
    return _refuse_skip((yield), item.config)


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report(collector):
    return _refuse_skip((yield), collector.config)


def _skip_for_lack_of(tool, package):
    command = f"sudo apt-get install --no-install-recommends {package}"
    pytest.skip(f"{tool} is not installed. On Debian or Ubuntu: {command}")


@pytest.fixture(autouse=True)
def collect_garbage_between_tests():
    """As in the application, none may start on a worker's thread, where it could destroy Qt objects."""
    gc.disable()
    _, middle, old = gc.get_count()
    gc.collect(2 if old > 20 else 1 if middle > 5 else 0)


@pytest.fixture
def system_dot():
    """The path of the system's own Graphviz. Without one, the test is skipped."""
    if not shutil.which("dot"):
        _skip_for_lack_of("Graphviz's dot", "graphviz")
    return shutil.which("dot")


@pytest.fixture
def pdflatex():
    """The path of a pdflatex that has what our TeX exports load. Without one, the test is skipped."""
    package = "texlive-latex-extra"
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        _skip_for_lack_of("pdflatex", package)
    if subprocess.run(["kpsewhich", "standalone.cls"], capture_output=True).returncode:
        _skip_for_lack_of("LaTeX's standalone class", package)
    return shutil.which("pdflatex")


@pytest.fixture
def cli(capfdbinary, qapp):
    """Runs `randdag` in this process, and returns its status, output and messages."""

    def run(line, *more):
        status = main([*line.split(), *map(str, more)])
        out, err = capfdbinary.readouterr()
        return status, out.decode(errors="replace"), err.decode()

    return run
