"""Opens what topofm wrote."""

import base64
import html
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from topofm._java import JAVA

#: The columns that hold names, even where those look like numbers.
NAMES = ("subject", "label", "predicted", "recording", "event", "batch", "pipeline")


def table(file: Path) -> pd.DataFrame:
    """One of topofm's tables, without the apostrophe that keeps a spreadsheet from running a name."""
    return pd.read_csv(file, converters=dict.fromkeys(NAMES, lambda cell: cell.removeprefix("'")))


@dataclass(frozen=True)
class Study:
    """A study's folder. Its tables are DataFrames, and a notebook shows its verdict and main figure."""

    folder: Path

    @cached_property
    def results(self) -> pd.DataFrame:
        return self._table("results")

    @cached_property
    def comparisons(self) -> pd.DataFrame:
        return self._table("comparisons")

    @cached_property
    def controls(self) -> pd.DataFrame:
        return self._table("controls")

    @cached_property
    def predictions(self) -> pd.DataFrame:
        return self._table("predictions")

    @cached_property
    def verdict(self) -> str:
        """The table and the sentences that end a run."""
        return JAVA.run("summary", self.folder)

    def __str__(self) -> str:
        return self.verdict

    def _repr_html_(self) -> str:
        figure = base64.b64encode((self.folder / "figures" / "intervals.png").read_bytes()).decode()
        return (
            f'<pre style="white-space: pre-wrap">{html.escape(self.verdict)}</pre>'
            f'<img alt="Each score with its interval" width="720" src="data:image/png;base64,{figure}">'
        )

    def _table(self, name: str) -> pd.DataFrame:
        return table(self.folder / f"{name}.csv")


def load(path: str | Path) -> Study | pd.DataFrame:
    """A study's folder, or an export of features or embeddings, whose index says whose each row is."""
    path = Path(path).resolve()
    if (path / "results.csv").is_file():
        return Study(path)
    if not path.is_file() or path.suffix not in (".npy", ".csv"):
        raise ValueError(f"{path} is no study's folder, and no .npy or .csv. Fix: give what topofm wrote.")
    if path.suffix == ".csv":
        own = path.with_name(path.name + ".provenance.json")
        provenance = own if own.is_file() else path.with_suffix(".provenance.json")
        if not provenance.is_file():
            raise ValueError(
                f"{provenance} is missing. Fix: keep it beside its export, or use pandas.read_csv."
            )
        return table(path).set_index(json.loads(provenance.read_text(encoding="utf-8"))["rowLabels"])
    rows = pd.MultiIndex.from_frame(table(path.with_suffix(".rows.csv")))
    return pd.DataFrame(np.load(path), rows, table(path.with_suffix(".columns.csv"))["column"].tolist())
