"""The Java process, and the translation between its flags and Python's arguments."""

import atexit
import contextlib
import json
import logging
import os
import re
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

LOG = logging.getLogger("topofm")

#: A call shows its progress once it has taken this many seconds.
LONG = 3
PROGRESS = re.compile(r"[^:]+: \d+(/\d+)? [\w -]+(,| in) .*")

#: The arguments whose flags have other names, and what stands between the parts of a pair.
FLAGS = {"features": "set", "settings": "setting", "ranges": "range"}
JOINTS = {"window": ":", "ranges": ":", "band": "-", "crop": "-"}


class TopofmWarning(UserWarning):
    """A doubt about the input or a result."""


def launcher() -> list[str]:
    """The command that starts topofm: that of TOPOFM_LAUNCHER, or else the wheel's own."""
    if named := os.environ.get("TOPOFM_LAUNCHER"):
        return [named]
    own = Path(__file__).parent / "archive" / "bin" / ("topofm.cmd" if os.name == "nt" else "topofm")
    if not own.is_file():
        raise RuntimeError(
            "This copy of the package has no jars. Fix: install its wheel, "
            "or set TOPOFM_LAUNCHER to the topofm script of a checkout or an archive."
        )
    return [str(own)] if os.name == "nt" else ["sh", str(own)]


def main() -> None:
    """The topofm command."""
    command = [*launcher(), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    os.execvp(command[0], command)


def flags(options: Mapping[str, Any]) -> list[str]:
    """Keyword arguments as the flags of their names. None and False leave a flag out."""
    words = []
    for name, value in options.items():
        flag = "--" + FLAGS.get(name, name).replace("_", "-")
        if isinstance(value, Mapping):
            words += [f"{flag}={key}={_text(name, part)}" for key, part in value.items()]
        elif value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words.append(f"{flag}={_text(name, value)}")
    return words


def _text(name: str, value: Any) -> str:
    if isinstance(value, str) or not hasattr(value, "__iter__"):
        return str(value)
    if name in JOINTS:
        return JOINTS[name].join("" if part is None else str(part) for part in value)
    # The last comma says that a space is part of a name.
    return ",".join(map(str, value)) + ("," if name in ("channels", "exclude") else "")


def _in_python(message: str, scratch: Path | None) -> str:
    """A message with arguments in place of flags, and without the files that stood in for the data."""
    if scratch:
        message = re.sub(re.escape(str(scratch)) + r"[\\/]?([^\s:]*?)(_raw|-epo)?\.\w+\b", r"\1", message)
    names = {flag: name for name, flag in FLAGS.items()}

    def argument(flag: re.Match[str]) -> str:
        return names.get(flag[1], flag[1]).replace("-", "_") + "="

    message = re.sub(r"\s*See '.* --help'\.", "", message)
    return re.sub(r"(?<![\w-])--([a-z][a-z-]*)(?:=| (?=[A-Z\d']|none\b|whole\b|z\b))?", argument, message)


class Java:
    """One warm process, which ends when its standard input closes."""

    def __init__(self) -> None:
        self.process: subprocess.Popen[str] | None = None
        self.surroundings: object = None
        self.lock = threading.Lock()

    def run(self, *words: object, scratch: Path | None = None) -> str:
        """Runs a command and gives its output. Bad input is a ValueError, and a warning is issued."""
        said: list[str] = []
        with self.lock:
            try:
                answer = self._ask([str(word) for word in words], said)
            except BaseException:
                self.stop()
                raise
        errors = []
        for message in (_in_python(each, scratch) for each in said):
            if message.startswith("warning: "):
                warnings.warn(message.removeprefix("warning: "), TopofmWarning, stacklevel=4)
            elif message.startswith("error: "):
                errors.append(message.removeprefix("error: "))
            else:
                LOG.info(message)
        if answer["code"]:
            raise (ValueError if answer["code"] == 2 else RuntimeError)("\n".join(errors))
        return str(answer["output"])

    def _ask(self, words: list[str], said: list[str]) -> dict[str, Any]:
        process = self._started()
        assert process.stdin and process.stdout
        began = time.monotonic()
        with contextlib.suppress(OSError):  # If it did not start, the end of its output says so.
            process.stdin.write(json.dumps(words) + "\n")
            process.stdin.flush()
        for line in process.stdout:
            answer: dict[str, Any] = json.loads(line)
            if "code" in answer:
                return answer
            if PROGRESS.fullmatch(answer["message"]) and not answer["message"].startswith("warning: "):
                if time.monotonic() - began > LONG:
                    print(answer["message"], file=sys.stderr, flush=True)
            else:
                said.append(answer["message"])
        raise RuntimeError(
            "topofm's Java process ended; its standard error says why. "
            "Fix: install Java 17 or newer, and run 'topofm doctor'."
        )

    def _started(self) -> subprocess.Popen[str]:
        """The process, which starts again if the working folder or the settings have changed."""
        settings = {key: text for key, text in os.environ.items() if key.startswith(("TOPOFM_", "JAVA_"))}
        if (
            self.process is None
            or self.process.poll() is not None
            or self.surroundings != (Path.cwd(), settings)
        ):
            self.stop()
            self.surroundings = (Path.cwd(), settings)
            self.process = subprocess.Popen(
                [*launcher(), "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                encoding="ascii",
                # Ctrl-C is Python's to handle.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        return self.process

    def stop(self) -> None:
        """Ends the process and whatever it is doing."""
        if process := self._released():
            try:
                process.wait(3)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()

    def forget(self) -> None:
        """Leaves the process to the parent, in a child that was forked."""
        self.lock = threading.Lock()
        self._released()

    def _released(self) -> subprocess.Popen[str] | None:
        process, self.process = self.process, None
        for stream in (process.stdin, process.stdout) if process else ():
            with contextlib.suppress(OSError):
                assert stream
                stream.close()
        return process


JAVA = Java()
atexit.register(JAVA.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=JAVA.forget)
