"""Times a build of the authors' C library (Kerl13/randdag), through a small program of our own."""

import statistics
import subprocess
import tempfile
from pathlib import Path

from measuring import show

_MEMORY = 8 * 10**9


class Reference:
    def __init__(self, path):
        root = path if (path / "includes").is_dir() else path.parent
        archives = [root / "build" / name for name in ("libdoag.a", "libldag.a")]
        if not all(archive.exists() for archive in archives):
            raise SystemExit(f"{path} is not a built checkout: {archives[0]} is missing.")
        self._unit = None
        self._folder = tempfile.TemporaryDirectory()
        self._program = Path(self._folder.name) / "timer"
        source = Path(__file__).with_name("reference_timer.c")
        subprocess.run(
            ["cc", "-O2", "-I", root / "includes", source, *archives, "-lgmp", "-o", self._program],
            check=True,
        )

    def unit(self):
        """R, in seconds. The first call measures it and prints it."""
        if self._unit is None:
            self._unit = self.time("count", 50, 200)[0]
            print(f"R, the library's time to count the DOAGs with n=50 and m=200, is {show(self._unit)}.\n")
        return self._unit

    def time(self, job, n, m=0, bound=None):
        """The median of up to three runs, and the count if the job is one."""
        import resource  # not on Windows, where our own column still runs

        times = []
        while len(times) < 3 and sum(times) < 20:
            seconds, count = subprocess.check_output(
                [self._program, job, str(n), str(m), str(bound or n)],
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY)),
            ).split()
            times.append(float(seconds))
        return statistics.median(times), int(count)
