"""scikit-learn's transformers of trials."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from topofm._data import trials
from topofm._java import JAVA, flags

Names = str | Sequence[str] | None
Band = str | tuple[float, float] | None
File = str | Path | None


class _Transformer(TransformerMixin, BaseEstimator):
    """A row in is a row out. An argument of None is left to topofm."""

    _output: str

    #: What ``fit`` settled: the recipe with any norms as JSON, and the names and the shape of a row.
    provenance_: str
    names_: list[str]
    shape_: list[int]

    def fit(self, X: Any, y: Any = None) -> "_Transformer":
        """Settles the channels, and learns any norms."""
        self._run(X, fitting=True, rows=False)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Any:
        return self._run(X, fitting=True, rows=True)

    def transform(self, X: Any) -> Any:
        """A trial that has no values, as where a channel is flat, gives NaN and a warning."""
        check_is_fitted(self)
        return self._run(X, fitting=False, rows=True)

    def get_feature_names_out(self, input_features: Any = None) -> Any:
        check_is_fitted(self)
        return np.array(self.names_, dtype=object)

    def _run(self, X: Any, fitting: bool, rows: bool) -> Any:
        with tempfile.TemporaryDirectory(prefix="topofm") as name:
            folder = Path(name)
            data, fitted, out = folder / "X.npy", folder / "fit.json", folder / "out.npy"
            values, options = trials(X, self.get_params(), folder)
            np.save(data, values)
            if not fitting:
                fitted.write_text(self.provenance_, encoding="utf-8")
            options.update(to=self._output, fitted=fitted, out=out if rows else None, cache="none")
            options["band"] = "none" if options["band"] is None else options["band"]
            JAVA.run("transform", data, *flags(options), scratch=folder)
            if fitting:
                self.provenance_ = fitted.read_text(encoding="utf-8")
                self.names_, self.shape_ = (json.loads(self.provenance_)[key] for key in ("names", "shape"))
            return np.load(out).reshape(-1, *self.shape_) if rows else None


class Features(_Transformer):
    """Handcrafted features of (trials, channels, samples) in microvolts, or of ``mne.Epochs``.

    ``features`` names sets or single features. ``rate`` and ``channels`` describe an array, or ``info``
    does if it is in volts. Nothing is filtered unless ``band`` is given. ``settings`` is what a config has
    under ``features``.
    """

    _output = "features"

    def __init__(
        self,
        features: Names = None,
        rate: float | None = None,
        channels: Names = None,
        info: Any = None,
        band: Band = None,
        *,
        average_reference: bool | None = None,
        settings: Mapping[str, Any] | None = None,
        threads: int | None = None,
    ) -> None:
        _keep(self, locals())


class Maps(_Transformer):
    """The features' maps, as float32 (trials, planes, size, size) from 0 to 1.

    A grey map is one plane, and any other three. The first arguments are those of ``Features``, and the
    others a config's ``maps``.
    """

    _output = "maps"

    def __init__(
        self,
        features: Names = None,
        rate: float | None = None,
        channels: Names = None,
        info: Any = None,
        band: Band = None,
        *,
        scaling: str | None = None,
        colours: str | None = None,
        size: int | None = None,
        interpolation: str | None = None,
        layout: File = None,
        ranges: Mapping[str, Any] | None = None,
        average_reference: bool | None = None,
        settings: Mapping[str, Any] | None = None,
        threads: int | None = None,
    ) -> None:
        _keep(self, locals())


class Embeddings(_Transformer):
    """A network's embeddings of the features' maps. The arguments of ``Maps`` come first."""

    _output = "embeddings"

    def __init__(
        self,
        features: Names = None,
        rate: float | None = None,
        channels: Names = None,
        info: Any = None,
        band: Band = None,
        *,
        scaling: str | None = None,
        colours: str | None = None,
        size: int | None = None,
        interpolation: str | None = None,
        layout: File = None,
        ranges: Mapping[str, Any] | None = None,
        weights: File = None,
        stage: int | None = None,
        pooling: int | None = None,
        layer: str | None = None,
        input_scaling: str | None = None,
        engine: str | None = None,
        precision: str | None = None,
        device: str | None = None,
        average_reference: bool | None = None,
        settings: Mapping[str, Any] | None = None,
        threads: int | None = None,
    ) -> None:
        _keep(self, locals())


def _keep(estimator: _Transformer, arguments: Mapping[str, Any]) -> None:
    """scikit-learn wants each argument stored unchanged, under its own name."""
    for name, value in arguments.items():
        if name != "self":
            setattr(estimator, name, value)
