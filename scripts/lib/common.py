# SPDX-License-Identifier: GPL-2.0
"""Paths, commands and the download cache."""
import fcntl
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterator, Mapping, Optional

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"
CACHE = Path(os.environ.get("TINYEPD_CACHE") or Path(
    os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "tinyepd")).resolve()

# depmod and modprobe are in sbin, which a user's PATH may lack.
os.environ["PATH"] += ":/usr/sbin:/sbin"
for inherited in "MAKEFLAGS", "MAKELEVEL", "MFLAGS":
    os.environ.pop(inherited, None)


class Failure(Exception):
    """Something the user can act on; shown without a traceback."""


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run(*command: object, cwd: Optional[Path] = None, stdin: Optional[str] = None,
        env: Optional[Mapping[str, str]] = None) -> str:
    """Returns what the command printed, or fails with all that it said."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=cwd, input=stdin or "", capture_output=True, text=True,
                          errors="replace", env={**os.environ, **(env or {})})
    if done.returncode:
        raise Failure(f"{' '.join(words)[:300]} failed:\n{done.stdout[-4000:]}{done.stderr}")
    return done.stdout


@contextmanager
def locked(path: Path) -> Iterator[None]:
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def cached(name: str, fill: Callable[[Path], None]) -> Path:
    """Returns a folder of the cache, filled first if no earlier fill ran to its end."""
    path = CACHE / name
    with locked(path):
        if not (path / ".complete").exists():
            note(f"preparing {path}")
            shutil.rmtree(path, ignore_errors=True)
            path.mkdir()
            fill(path)
            (path / ".complete").touch()
    return path


def main(body: Callable[[], int]) -> None:
    try:
        sys.exit(body())
    except (Failure, OSError) as failure:
        note(f"{Path(sys.argv[0]).stem}: {failure}")
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
