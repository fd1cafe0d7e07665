"""What a call costs beside the work that it must do, and whether memory grows.

Usage: benchmark.py [CONFIG.toml...]
"""

from __future__ import annotations

import os
import sys
import time
from pathlib import Path

import farsim
from farsim._library import Floats, Handle, library
from support import SMALL


def time_far_part(evaluator: farsim.Evaluator, positions: Floats, calls: int = 500) -> None:
    """By the wall clock, as the model's own time is. Other work on the computer stretches both alike."""
    call = model = 0.0
    for _ in range(calls):
        start = time.perf_counter()
        out = evaluator.evaluate(positions, far_only=True)
        out.far_forces
        call += time.perf_counter() - start
        model += out.result["wall_seconds"]["golden"]
    print(f"the far part from Python: {1e3 * call / calls:.1f} ms, {call / model:.2f} times the golden model's time")


def time_whole(evaluator: farsim.Evaluator, positions: Floats, calls: int = 40) -> None:
    """In processor time, taking turns with the bare library."""
    native = python = 0.0
    for _ in range(calls):
        start = time.process_time()
        Handle("evaluation", library.farsim_evaluate, evaluator._handle, positions.ctypes.data, len(positions), 0)
        middle = time.process_time()
        evaluator.evaluate(positions).forces
        native += middle - start
        python += time.process_time() - middle
    print(f"a whole call from Python: {1e3 * python / calls:.1f} ms, {python / native:.2f} times the library's time")


def watch_memory() -> None:
    water = farsim.load_system(SMALL)
    evaluator = farsim.Evaluator.from_system(water, settings=SMALL, threads=1)
    for call in range(100_001):
        evaluator.evaluate(water.positions).forces
        if call in (1000, 100_000):
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            print(f"after {call:,} calls on 40 waters: {pages * os.sysconf('SC_PAGE_SIZE') // 1024} KiB resident")


if __name__ == "__main__":
    system = farsim.load_system(files=sys.argv[1:])
    with farsim.Evaluator.from_system(system, files=sys.argv[1:], threads=1) as timed:
        time_far_part(timed, system.positions)
        time_whole(timed, system.positions)
    watch_memory()
