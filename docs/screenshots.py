"""Makes the pictures in docs/images/ again:  .venv/bin/python docs/screenshots.py"""

import io
import os
import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw
from PySide6.QtCore import QEventLoop, QSettings, QTimer

from randdag_gui import Family
from randdag_gui.app.application import make_application
from randdag_gui.app.main import FIRST_SAMPLE
from randdag_gui.app.window.main_window import MainWindow
from randdag_gui.base.resources import RESOURCES
from randdag_gui.drawing.view_options import COLOURING, WINDOW_THEME, Colouring
from randdag_gui.family.family import spec_of
from randdag_gui.formats.export import GraphExport
from randdag_gui.formats.registry import FORMATS

IMAGES = Path(__file__).with_name("images")


def settle(window: MainWindow) -> None:
    loop, timer = QEventLoop(), QTimer(interval=100)
    timer.timeout.connect(lambda: loop.quit() if window.parts.settled else None)
    timer.start()
    loop.exec()


def take_all(window: MainWindow) -> None:
    def show(family: Family, seed: int = 1) -> None:
        window.parts.control.show_family(spec_of(family), seed)
        settle(window)

    def take(name: str) -> None:
        settle(window)
        window.grab().save(str(IMAGES / f"{name}.png"))

    tabs, bar = window.parts.tabs, window.parts.tabs.sample.bar
    show(Family("doag", FIRST_SAMPLE["vertices"], FIRST_SAMPLE["edges"]), FIRST_SAMPLE["seed"])
    take("window")
    window.parts.preferences.set_value(WINDOW_THEME, "dark")
    show(Family("doag", 24))
    take("dense")
    window.parts.preferences.set_value(WINDOW_THEME, "light")
    window.parts.preferences.set_value(COLOURING, Colouring.DEGREE)
    show(Family("doag", m=1000, k=1, degrees="1-10"))
    take("large")
    window.parts.preferences.set_value(COLOURING, Colouring.RANK)
    show(Family("doag", 7), 11)
    window.parts.tabs.sample.player.open("rejection")
    settle(window)
    bar.go_to(next(place for place, frame in enumerate(bar.frames) if frame.faulty))
    take("player")
    window.parts.tabs.sample.player.close()
    tabs.show_tab("gallery")
    show(Family("doag", 4, 3, 2))
    take("gallery")
    tabs.statistics.compare.setCurrentIndex(tabs.statistics.compare.findData("labelled"))
    show(Family("doag", 10))
    tabs.show_tab("statistics")
    take("statistics")
    window.parts.lessons.open(RESOURCES / "lessons" / "3-the-staircase.toml")
    window.parts.presentation.toggle()
    window.showNormal()
    window.resize(1024, 768)
    take("presentation")


def draw_beside_dot() -> None:
    """Our picture of one sample, and the system's `dot` on our DOT export of it."""
    export, height = GraphExport(Family("doag", 60, 90, 1).sample(101)), 860
    ours = b"".join(FORMATS["png"].write(export))
    theirs = subprocess.check_output(["dot", "-Tpng"], input="".join(FORMATS["dot"].write(export)).encode())
    images = [Image.open(io.BytesIO(data)).convert("RGB") for data in (ours, theirs)]
    images = [image.resize((image.width * height // image.height, height), Image.LANCZOS) for image in images]
    sheet, left = Image.new("RGB", (sum(image.width for image in images) + 60, height + 50), "white"), 20
    for image, title in zip(images, ("randdag-gui", "Graphviz dot"), strict=True):
        sheet.paste(image, (left, 44))
        ImageDraw.Draw(sheet).text((left + image.width / 2, 22), title, "#1d2433", anchor="mm", font_size=22)
        left += image.width + 20
    sheet.save(IMAGES / "beside-dot.png")


def main() -> None:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    _application = make_application()
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.resize(1200, 720)
        window.show()
        take_all(window)
        window.close()
    draw_beside_dot()


if __name__ == "__main__":
    main()
