"""Installs the project into a clean environment outside the checkout, and tries it there.

The path has spaces and accents, no system Graphviz is in reach, and the installation and the home are
read-only. --git installs from the checkout's git URL; --oldest takes the lower bounds of pyproject.toml.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

IN_THE_WINDOW = """
from PySide6.QtCore import QEventLoop, QTimer
from randdag_gui.app.application import make_application, user_settings
from randdag_gui.app.window.main_window import MainWindow
from pathlib import Path
import sys

errors = []
sys.excepthook = lambda *error: (errors.append(error), sys.__excepthook__(*error))
application = make_application()
window = MainWindow(user_settings())
window.show()
parts = window.parts

def settle():
    loop, timer = QEventLoop(), QTimer(interval=20)
    timer.timeout.connect(lambda: loop.quit() if parts.settled else None)
    timer.start()
    loop.exec()
    assert not errors and not parts.panel.problem.text()

try:
    assert not window.windowIcon().pixmap(32).isNull()
    for example in parts.documents.example_commands():
        example.run()
        settle()
        assert parts.workspace.document.title == example.title
    window.menus.actions["Layout: Graphviz"].trigger()
    settle()
    assert parts.workspace.scene.layout == "graphviz"
    parts.workspace.undo()
    lessons = parts.lessons.commands()[:-1]
    assert len(lessons) == 8
    parts.tabs.statistics.samples.setValue(50)
    lessons[3].run()
    parts.lessons.advance(1)
    settle()
    parts.exporter.dialogs.save_path = lambda *question: Path("animation.gif")
    parts.tabs.sample.player.export()
    settle()
    assert Path("animation.gif").read_bytes().startswith(b"GIF89a")
    parts.lessons.advance(1)
    settle()
    assert len(parts.tabs.statistics.area.charts) == 2
finally:
    window.close()
sys.exit(bool(errors))
"""


def run(*command: object, **options: object) -> str:
    return subprocess.run(
        [str(word) for word in command], check=True, stdout=subprocess.PIPE, text=True, **options
    ).stdout


def install(folder: Path) -> Path:
    run(sys.executable, "-m", "venv", folder / "env")
    scripts = folder / "env" / ("Scripts" if os.name == "nt" else "bin")
    pip = [scripts / "python", "-m", "pip", "--quiet", "--disable-pip-version-check"]
    if "--git" in sys.argv:
        package: object = f"git+{ROOT.as_uri()}"
    else:
        run(*pip, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
        package = next(folder.glob("*.whl"))
    bounds = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    oldest = [bound.replace(">=", "==") for bound in bounds if "--oldest" in sys.argv]
    run(*pip, "install", "--no-compile", package, *oldest)
    return scripts


def set_writable(folder: Path, writable: bool) -> None:
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            path.chmod(path.stat().st_mode | 0o200 if writable else path.stat().st_mode & ~0o222)


def try_it(scripts: Path, home: Path, work: Path) -> None:
    # Root writes anywhere, unless it gives up that power.
    setpriv = shutil.which("setpriv") if os.name == "posix" and os.geteuid() == 0 else None
    prefix = [setpriv, "--bounding-set=-dac_override", "--inh-caps=-dac_override"] if setpriv else []
    inherited = {
        key: value for key, value in os.environ.items() if not key.startswith(("XDG_", "PYTHON", "RANDDAG"))
    }
    environment = {**inherited, "HOME": str(home), "PATH": "", "QT_QPA_PLATFORM": "offscreen"}

    def call(name: str, *arguments: object) -> str:
        return run(*prefix, scripts / name, *arguments, cwd=work, env=environment)

    assert call("randdag", "--version").startswith("randdag-gui ")
    assert call("randdag", "count", "doag", "-n", 6) == "1336729\n"
    for name in ("été.png", "été.pdf", "été.svg", "été.html", "été.dot"):
        call("randdag", "sample", "doag", "-n", 12, "-m", 20, "--seed", 1, "-o", name)
    assert "Graphviz" not in (work / "été.svg").read_text("utf-8"), "the bundled engine was not found"
    call("randdag", "sample", "doag", "-n", 100, "-m", 300, "-o", "compiled.json")
    assert "edges: 300" in call("randdag", "info", "compiled.json")
    call("randdag-gui", "été.dot", "--screenshot", "fenêtre.png")
    assert (work / "fenêtre.png").stat().st_size > 30_000
    call("python", "-c", IN_THE_WINDOW)
    assert not any(home.iterdir()), "the home was not read-only"


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="randdag é ") as name:
        folder, home, work = Path(name), Path(name, "home"), Path(name, "mes figures")
        scripts = install(folder)
        home.mkdir()
        work.mkdir()
        for locked in (home, folder / "env"):
            set_writable(locked, False)
        try:
            try_it(scripts, home, work)
        finally:
            set_writable(folder, True)
    print("The installed package works.")


if __name__ == "__main__":
    main()
