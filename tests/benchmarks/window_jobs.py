"""The real window: its launch, its stalls, Cancel and close, and frames.

It uses the display if there is one, and else Qt's offscreen platform.
"""

import functools
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from library_jobs import JOBS, compile_kernels, work
from measuring import header, row, show, verdict, wait_for_compilers
from PySide6.QtCore import QEventLoop, QPointF, QSettings, Qt, QTimer

from randdag_gui import Family
from randdag_gui.app.application import make_application
from randdag_gui.app.display import check_display
from randdag_gui.app.state.jobs import Channel
from randdag_gui.app.window.main_window import MainWindow
from randdag_gui.drawing.marking.look import Focus
from randdag_gui.family.cache import TABLES
from randdag_gui.family.family import spec_of

ROOT = Path(__file__).resolve().parents[2]

PATIENCE = 12
"""A job that takes more seconds than this is watched for so long, and then cancelled."""

EMPTY_WINDOW = """
import pyqtgraph as pg
app = pg.mkQApp()
class Window(pg.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        print("drawn", flush=True)
window = Window()
window.show()
app.exec()
"""

OUR_WINDOW = """
from randdag_gui.app import main
from randdag_gui.app.tabs.sample import drawing_view
class Reporting(drawing_view.DrawingView):
    def paintEvent(self, event):
        super().paintEvent(event)
        if self.scene and self.settled:
            print("drawn", flush=True)
drawing_view.DrawingView = Reporting
main.main([])
"""

COLD_CLOSE = """
import sys, time
from PySide6.QtCore import QTimer
from randdag_gui.app import main
from randdag_gui.app.window import main_window as window
show = window.MainWindow.show
def show_then_close(self):
    show(self)
    QTimer.singleShot(int(sys.argv[1]), lambda: (print(time.time(), flush=True), self.close()))
window.MainWindow.show = show_then_close
main.main("-n 1000 -m 5000".split())
"""


def _environment(folder, cold):
    names = ["XDG_CONFIG_HOME", *(["XDG_CACHE_HOME"] if cold else [])]
    return {**os.environ, **dict.fromkeys(names, folder)}


def launch_time(program):
    """With no settings and no compiled kernel."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        options = {"cwd": ROOT, "env": _environment(folder, True), "stderr": subprocess.DEVNULL}
        with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, **options) as child:
            assert child.stdout.readline().startswith(b"drawn")
            seconds = time.perf_counter() - start
            child.kill()
        wait_for_compilers(folder)
        return seconds


def exit_time(milliseconds, cold):
    """From closing the window, so long after it opened on a long job, to the end of the process."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", COLD_CLOSE, str(milliseconds)]
        closed = subprocess.check_output(
            command, cwd=ROOT, env=_environment(folder, cold), stderr=subprocess.DEVNULL
        )
        seconds = time.time() - float(closed)
        wait_for_compilers(folder)
        return seconds


def spin(until):
    """Run the event loop until the condition holds; returns the longest gap between its turns."""
    loop, timer, ticks = (
        QEventLoop(),
        QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer),
        [time.perf_counter()],
    )

    def tick():
        ticks.append(time.perf_counter())
        if until():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.stop()
    return max(after - before for before, after in itertools.pairwise(ticks))


def begin(window, job):
    TABLES.clear()
    window.parts.panel.size_box.set_spec(None)
    if job.kind == "sample":
        window.parts.control.show_family(spec_of(job.family), 1)
    elif job.kind == "count":
        window.parts.panel.size_box.set_spec(spec_of(job.family))
        window.parts.panel.size_box.show_digits()
    else:
        Channel(window.parts.jobs).run("Sampling", lambda: work(job), lambda _: None, print)


def stop_time(window, job, after):
    begin(window, job)
    deadline = time.perf_counter() + after
    spin(lambda: time.perf_counter() > deadline)
    return cancel_time(window)


def cancel_time(window):
    """From Cancel until the job's threads have ended. Closing waits for the same."""
    start = time.perf_counter()
    window.parts.jobs.cancel_all()
    window.parts.jobs.executor.join()
    return time.perf_counter() - start


def frame_times(window, family, view):
    window.parts.control.show_family(spec_of(family), 1)
    spin(lambda: window.parts.settled)
    times, centre = [], QPointF(view.rect().center())
    for frame in range(180):
        start = time.perf_counter()
        if frame // 30 % 2:
            view.pan(QPointF(6, 4) * (-1) ** (frame // 15))
        else:
            view.zoom(1.06 if frame < 120 else 0.92, centre)
        view.repaint()
        spin(lambda: True)
        times.append(time.perf_counter() - start)
    start = time.perf_counter()
    spin(lambda: window.parts.settled)
    return times, time.perf_counter() - start


def _report_jobs(window):
    stalls, stops = {}, {}
    for job in JOBS:
        start = time.perf_counter()
        begin(window, job)
        first = time.perf_counter() - start
        stall = spin(lambda start=start: window.parts.settled or time.perf_counter() > start + PATIENCE)
        stalls[job.title] = max(first, stall)
        assert not window.parts.panel.problem.text()
        length = time.perf_counter() - start
        last = cancel_time(window)
        stops[job.title] = max(last, *(stop_time(window, job, length * share) for share in (0.05, 0.25, 0.6)))
    for title, times, target in (
        ("longest stall of the event loop", stalls, 0.1),
        ("longest Cancel", stops, 0.2),
    ):
        worst = max(times, key=times.get)
        row(
            f"{title}, over the jobs above",
            f"{show(times[worst])} ({worst})",
            show(target),
            verdict(times[worst] <= target),
        )


@functools.cache
def _application():
    has_display = check_display(needed=False)
    if not has_display:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    compile_kernels()
    application = make_application(has_display)
    print(f"The window is 1360 × 820, on Qt's {application.platformName()} platform.\n")
    return application


def report_edit(reference):
    """From the command until the drawing has been painted anew, as the median over nine vertices."""
    _application()
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.resize(1360, 820)
        window.show()
        parts, times = window.parts, []
        drawing = parts.tabs.sample.drawing
        parts.control.show_family(spec_of(Family("doag", 300, 900)), 1)
        for vertex in range(20, 290, 30):
            spin(lambda: parts.settled)
            parts.workspace.selection.select(Focus(vertex))
            spin(lambda: parts.settled)
            before, start = drawing.scene, time.perf_counter()
            parts.editor.add_vertex()
            spin(lambda before=before: drawing.scene is not before and drawing.settled)
            times.append(time.perf_counter() - start)
        parts.jobs.close()
    seconds, unit = statistics.median(times), reference and reference.unit()
    header("job", "measured", "target", "met")
    judged = (
        [f"{show(seconds)}, {seconds / unit:.2f} R", "0.1 R", verdict(seconds <= 0.1 * unit)]
        if unit
        else [show(seconds)]
    )
    row("one edit at 300 vertices and 900 edges, until it is on screen", *judged)
    print()


def report():
    _application()
    header("job", "measured", "target", "met")
    ours, empty = (
        statistics.median(launch_time(program) for _ in range(5)) for program in (OUR_WINDOW, EMPTY_WINDOW)
    )
    measured = f"{show(ours)}; an empty pyqtgraph window {show(empty)}: {ours / empty:.1f}×"
    row("launch to first drawn sample, no kernel compiled", measured, "3×", verdict(ours <= 3 * empty))
    with tempfile.TemporaryDirectory() as folder:
        window = MainWindow(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.resize(1360, 820)
        window.show()
        spin(lambda: window.parts.settled)
        _report_jobs(window)
        longest = max(
            exit_time(delay, cold) for delay in (100, 250, 400, 600, 1200) for cold in (False, True)
        )
        row(
            "close to the end of the process, while kernels compile, load or run",
            show(longest),
            "200 ms",
            verdict(longest <= 0.2),
        )
        for title, family, view in (
            ("drawing of 5,000 edges", Family("doag", 1000, 5000, 1), window.parts.tabs.sample.drawing),
            ("matrix at n=10,000", Family("doag", 10000), window.parts.tabs.sample.matrix),
        ):
            times, sharp = frame_times(window, family, view)
            rate = len(times) / sum(times)
            measured = (
                f"{rate:.0f} frames a second, the slowest {show(max(times))}; sharp {show(sharp)} after"
            )
            row(f"pan and zoom, {title}", measured, "30 a second", verdict(rate >= 30))
        window.close()
    print()
