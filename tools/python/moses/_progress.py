"""How far a search has come, and the bar that shows it."""

import shutil
import sys
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """The state of a search after one of its phases."""

    phase: str
    round: int
    communities: int
    ratio: float
    """The objective over that of a random graph: lower is better."""
    finished_runs: int = 0
    runs: int = 1


class Bar:
    """One line on standard error. A search's length is not known ahead, so its marker bounces."""

    WIDTH = 16
    MARKER = "===="
    STEPS_PER_SECOND = 10

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._state = "starting"
        self._drawn = ""

    def update(self, progress: Progress) -> None:
        self._state = (
            f"{progress.communities:,} communities, ratio {progress.ratio:.4f}, "
            f"round {progress.round} {progress.phase}"
        )
        if progress.runs > 1:
            self._state = f"{progress.finished_runs} of {progress.runs} runs done, {self._state}"

    def draw(self) -> None:
        room = self.WIDTH - len(self.MARKER)
        step = int((time.monotonic() - self._start) * self.STEPS_PER_SECOND)
        self._write(" " * (room - abs(step % (2 * room) - room)) + self.MARKER)

    def finish(self, communities: int, ratio: float) -> None:
        self._state = f"{communities:,} communities, ratio {ratio:.4f}"
        self._write("=" * self.WIDTH)

    def close(self) -> None:
        if self._drawn:
            print(file=sys.stderr, flush=True)

    def _write(self, filling: str) -> None:
        seconds = time.monotonic() - self._start
        line = f"moses [{filling:{self.WIDTH}}] {seconds:.1f} s, {self._state}"
        line = line[: shutil.get_terminal_size().columns - 1]
        if line != self._drawn:
            print("\r" + line.ljust(len(self._drawn)), end="", file=sys.stderr, flush=True)
            self._drawn = line
