import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
WRITTEN_BYTES = 1_000_000
SAVE_THAT_STALLS = f"""
import sys
from pathlib import Path
from randdag_gui.formats.atomic import write_file

def chunks():
    yield b"x" * {WRITTEN_BYTES}
    print("half written", flush=True)
    sys.stdin.read()

write_file(Path(sys.argv[1]), chunks())
"""


def test_a_kill_during_a_save_leaves_the_old_file_whole(tmp_path):
    old = (ROOT / "tests" / "fixtures" / "format-1.randdag").read_bytes()
    path = tmp_path / "mine.randdag"
    path.write_bytes(old)
    command = [sys.executable, "-c", SAVE_THAT_STALLS, str(path)]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        said = child.stdout.readline()
        was_running = child.poll() is None
        child.kill()
        child.wait()
    assert said.strip() == b"half written" and was_running, "the kill did not come during the save"
    assert path.read_bytes() == old
    # The draft that is left shows that new bytes had reached the disk. A few may have been in a buffer.
    (draft,) = set(tmp_path.iterdir()) - {path}
    assert draft.stat().st_size > WRITTEN_BYTES // 2
