"""The commands that take a cohort.

``data`` is a path, a dict of ``Raw`` or ``Epochs`` by subject, or an array of trials with its
``labels`` (or ``y``) and ``metadata``. Any other keyword is the command line's flag of that name.
"""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from topofm._data import cohort
from topofm._files import Study, table
from topofm._java import JAVA, flags

Config = str | Path | Mapping[str, Any]


def study(
    config: Config, data: Any, labels: Any = None, metadata: Any = None, *, out: str | Path, **options: Any
) -> Study:
    """Runs a study, and writes its results and report into the folder ``out``."""
    _run("run", config, (data, labels, metadata), {**options, "out": out})
    return Study(Path(out).resolve())


def train(
    config: Config, data: Any, labels: Any = None, metadata: Any = None, *, out: str | Path, **options: Any
) -> Path:
    """Fits a config's pipeline on all the data, and gives the bundle ``out``."""
    _run("train", config, (data, labels, metadata), {**options, "out": out})
    return Path(out)


def finetune(
    config: Config, data: Any, labels: Any = None, metadata: Any = None, *, out: str | Path, **options: Any
) -> Path:
    """Fine-tunes the network in the folder ``out``, and gives the file of its weights."""
    _run("finetune", config, (data, labels, metadata), {**options, "out": out})
    return Path(out, "weights.safetensors")


def predict(
    model: str | Path, data: Any, labels: Any = None, metadata: Any = None, **options: Any
) -> pd.DataFrame:
    """A bundle's answer for each subject or trial. An array's trials keep their order."""
    with tempfile.TemporaryDirectory(prefix="topofm") as name:
        out = options.pop("out", Path(name, "predictions.csv"))
        _run("predict", model, (data, labels, metadata), {**options, "out": out})
        answers = table(Path(out))
    if "onset" in answers and not isinstance(data, str | Path | Mapping):
        answers = answers.sort_values("onset", kind="stable", ignore_index=True)
    return answers


def _run(command: str, config: Config, given: tuple[Any, Any, Any], options: dict[str, Any]) -> None:
    with tempfile.TemporaryDirectory(prefix="topofm") as name:
        folder = Path(name)
        if isinstance(config, Mapping):
            # JSON is YAML too.
            (folder / "config.yaml").write_text(json.dumps(config, default=_plain), encoding="utf-8")
            config = folder / "config.yaml"
        data, labels, metadata = given
        data, reading = cohort(data, options.pop("y", labels), metadata, options, folder)
        source = [data] if command == "predict" else ["--data", data]
        JAVA.run(command, config, *source, *flags(reading), scratch=folder)


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays as Python's, and a path as its text."""
    return value.tolist() if hasattr(value, "tolist") else str(value)
