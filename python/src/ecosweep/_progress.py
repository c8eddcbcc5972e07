"""A progress bar for a terminal or a notebook."""

import contextlib
import datetime
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

BAR_WIDTH = 24
REDRAW_SECONDS = 0.1

Report = Callable[[int, int], None]


@contextlib.contextmanager
def progress_bar(unit: str, wanted: bool | None) -> Iterator[Report]:
    """Yields a function of (done, total), where a total of 0 is unknown. With None, only a person gets the bar."""
    display: _Notebook | _Terminal
    if wanted is not False and _in_notebook():
        display = _Notebook()
    elif wanted or (wanted is None and sys.stderr is not None and sys.stderr.isatty()):
        display = _Terminal()
    else:
        yield lambda done, total: None
        return
    started, drawn = time.monotonic(), 0.0
    # The rate counts from the first work reported, so that what a resume replays does not inflate it.
    first: tuple[float, int] | None = None

    def report(done: int, total: int) -> None:
        nonlocal drawn, first
        now = time.monotonic()
        if first is None and done > 0:
            first = now, done
        if now - drawn < REDRAW_SECONDS and done != total:
            return
        drawn = now
        text = f"{done:,}/{total:,} {unit}" if total else f"{done:,} {unit}"
        text += f" in {_clock(now - started)}"
        if first is not None and first[1] < done < total:
            text += f", {_clock((total - done) * (now - first[0]) / (done - first[1]))} left"
        display.draw(min(done / total, 1) if total else None, text)

    try:
        yield report
    finally:
        display.close()


def _clock(seconds: float) -> str:
    return str(datetime.timedelta(seconds=round(seconds)))


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _Terminal:
    def __init__(self) -> None:
        self._width = 0

    def draw(self, share: float | None, text: str) -> None:
        if share is not None:
            text = f"[{'=' * round(share * BAR_WIDTH):{BAR_WIDTH}}] {text}"
        # A line that wraps cannot be drawn over.
        text = text[: shutil.get_terminal_size().columns - 1]
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(text)

    def close(self) -> None:
        if self._width:
            print(file=sys.stderr, flush=True)


class _Notebook:
    def __init__(self) -> None:
        self._handle: Any = None

    def draw(self, share: float | None, text: str) -> None:
        from IPython.display import display

        value = "" if share is None else f' value="{share:.3f}"'
        content = {"text/html": f"<progress{value}></progress> {text}", "text/plain": text}
        if self._handle is None:
            self._handle = display(content, raw=True, display_id=True)
        else:
            self._handle.update(content, raw=True)

    def close(self) -> None:
        pass
