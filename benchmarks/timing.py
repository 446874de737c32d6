"""What the speed benchmarks share: timing in turns, and a line with a ratio and its target."""

import os
import sys
import time
from collections.abc import Callable
from typing import NamedTuple, NoReturn


class Time(NamedTuple):
    """In seconds. Of the two, other work on the machine spoils the processor's time less."""

    elapsed: float
    processor: float


def _now() -> Time:
    used = os.times()
    return Time(time.perf_counter(), time.process_time() + used.children_user + used.children_system)


def least_times(repeats: int, works: dict[str, Callable[[], object]]) -> dict[str, Time]:
    """The least time of each. They take turns, so that all meet the same machine."""
    best = dict.fromkeys(works, Time(float("inf"), float("inf")))
    for _ in range(repeats):
        for name, work in works.items():
            start = _now()
            work()
            stop = _now()
            best[name] = Time(
                min(best[name].elapsed, stop.elapsed - start.elapsed),
                min(best[name].processor, stop.processor - start.processor),
            )
    return best


def show_base(what: str, base: Time) -> None:
    print(f"{what:52}{base.elapsed:8.3f} s", flush=True)


def show_time(what: str, taken: Time, base: Time, target: float) -> bool:
    """Returns whether the elapsed time meets the target."""
    by_processor = f"  (by processor time, {taken.processor / base.processor:.2f})"
    return show_ratio(what, f"{taken.elapsed:.3f} s ", taken.elapsed / base.elapsed, target, by_processor)


def show_ratio(what: str, measured: str, ratio: float, target: float, remark: str = "") -> bool:
    """Returns whether the target is met."""
    is_met = ratio <= target
    verdict = "met" if is_met else "MISSED"
    print(f"{what:52}{measured:>11}{ratio:7.2f} times, target {target:g}: {verdict}{remark}", flush=True)
    return is_met


def run_parts(parts: dict[str, Callable[[], list[bool]]]) -> NoReturn:
    """Those that the command line names, or all. The exit status is 1 if a target is missed."""
    asked = sys.argv[1:] or list(parts)
    if not set(asked) <= set(parts):
        raise SystemExit(f"The parts are: {', '.join(parts)}.")
    met = []
    for name in asked:
        met += parts[name]()
    sys.exit(0 if all(met) else 1)
