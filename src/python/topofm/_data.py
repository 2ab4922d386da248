"""Writes arrays and MNE-Python's objects as the files that topofm reads."""

import csv
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

Options = dict[str, Any]


def is_mne(data: Any) -> bool:
    return hasattr(data, "get_data") and hasattr(data, "info")


def trials(X: Any, options: Options, folder: Path) -> tuple[Any, Options]:
    """An array of trials in microvolts, and the options that describe it.

    Epochs, or an ``info`` among the options, bring volts, the rate, names, positions and bad channels.
    """
    options = dict(options)
    info = options.pop("info", None)
    if is_mne(X):
        X, info = X.get_data(), X.info
    values = np.asarray(X)
    if values.ndim != 3 or values.dtype.kind not in "fiu" or values.size == 0:
        raise ValueError(
            f"X holds {values.dtype} in the shape {values.shape}. "
            "Fix: give mne.Epochs, or real numbers as (trials, channels, samples)."
        )
    if info is None:
        return values, options
    if values.shape[1] != len(info["ch_names"]):
        raise ValueError(
            f"X has {values.shape[1]} channels, and info has {len(info['ch_names'])}. Fix: give X's own info."
        )
    if options.get("rate") not in (None, info["sfreq"]):
        raise ValueError(f"rate is {options['rate']}, but info has {info['sfreq']} Hz. Fix: leave rate out.")
    names = info["ch_names"]
    eeg = [c for c, kind in enumerate(info.get_channel_types()) if kind == "eeg"]
    if options.get("channels") is not None:
        if unknown := [name for name in options["channels"] if name not in names]:
            raise ValueError(f"channels names {unknown}, which info lacks. Fix: pick among {names}.")
        eeg = [names.index(name) for name in options["channels"]]
    options.update(rate=info["sfreq"], channels=[names[c] for c in eeg])
    if info["bads"]:
        options["exclude"] = [*(options.get("exclude") or ()), *info["bads"]]
    places = [(names[c], *info["chs"][c]["loc"][:3]) for c in eeg]
    if places := [place for place in places if np.isfinite(place[1:]).all() and any(place[1:])]:
        options.update(positions=_table(folder / "info.csv", ("name", "x", "y", "z"), places), axes="RAS")
    return values[:, eeg] * 1e6, options


def cohort(data: Any, labels: Any, metadata: Any, options: Options, folder: Path) -> tuple[Path, Options]:
    """The file or folder that holds the data, and the options that read it."""
    if isinstance(data, Mapping):
        return _recordings(data, labels, metadata, options, folder)
    if not isinstance(data, str | Path):
        return _array(data, labels, metadata, options, folder)
    if metadata is not None:
        raise ValueError(
            "metadata describes arrays and dicts. Fix: put its columns into the table of labels."
        )
    if isinstance(labels, Mapping):
        labels = _table(folder / "labels.csv", ("subject", "label"), labels.items())
    return Path(data), {**options, "labels": labels}


def _array(X: Any, y: Any, metadata: Any, options: Options, folder: Path) -> tuple[Path, Options]:
    arrays = {}
    if is_mne(X) and hasattr(X, "event_id"):
        names = {code: name for name, code in X.event_id.items()}
        y = [names[code] for code in X.events[:, 2]] if y is None else y
        metadata = X.metadata if metadata is None else metadata
        arrays["tmin"] = X.tmin
    values, options = trials(X, options, folder)
    columns = {str(name): column for name, column in pd.DataFrame(metadata).items()}
    for name, column in {**columns, **({} if y is None else {"y": pd.Series(list(y))})}.items():
        if len(column) != len(values):
            raise ValueError(
                f"X has {len(values)} trials, and {name} has {len(column)}. Fix: give one for each."
            )
        arrays[name] = np.where(column.isna(), "", column.astype(str)).astype(str)
    np.savez(folder / "X.npz", **{**arrays, "X": values, "axes": "trials x channels x samples"})
    return folder / "X.npz", {**options, "variable": "X"}


def _recordings(
    data: Mapping[Any, Any], labels: Any, metadata: Any, options: Options, folder: Path
) -> tuple[Path, Options]:
    """A subject has one recording, a list of them, or a dict of them by class."""
    if labels is not None and not isinstance(labels, Mapping):
        raise ValueError("labels is no dict. Fix: give each subject's class by the subject's name.")
    facts = pd.DataFrame(metadata)
    facts = facts.set_index("subject") if "subject" in facts else facts
    rows: list[Options] = []
    recordings = []
    for subject, own in data.items():
        parts = (
            list(own.values())
            if isinstance(own, Mapping)
            else own
            if isinstance(own, list | tuple)
            else [own]
        )
        classes = list(own) if isinstance(own, Mapping) else _classes(labels, subject, len(parts))
        known = facts.loc[subject].tolist() if subject in facts.index else [""] * facts.shape[1]
        for number, (recording, label) in enumerate(zip(parts, classes, strict=True), 1):
            if not is_mne(recording):
                raise ValueError(
                    f"data[{subject!r}] holds a {type(recording).__name__}. Fix: give Raw or Epochs."
                )
            name = "".join(c if c.isalnum() or c in "-_" else "_" for c in str(subject))
            name += f"_{number}" * (len(parts) > 1) + (
                "-epo.fif" if hasattr(recording, "event_id") else "_raw.fif"
            )
            path = folder / name if not (folder / name).exists() else folder / f"{len(rows)}_{name}"
            recording.save(path, fmt="double", verbose="error")
            rows.append(
                {
                    "path": path.name,
                    "subject": subject,
                    "label": label,
                    **dict(zip(facts, known, strict=True)),
                }
            )
            recordings.append(recording)
    if not rows:
        raise ValueError("data is empty. Fix: give a Raw or Epochs for each subject.")
    table = pd.DataFrame(rows)
    labelled = table["label"].notna().any()
    (table if labelled else table.drop(columns="label")).to_csv(folder / "data.csv", index=False)
    return folder / "data.csv", {**_events(recordings, labelled), **options}


def _classes(labels: Mapping[Any, Any] | None, subject: Any, count: int) -> Sequence[Any]:
    if labels is not None and subject not in labels:
        raise ValueError(f"labels lacks {subject!r}. Fix: give every subject a class.")
    label = None if labels is None else labels[subject]
    if isinstance(label, list | tuple) and len(label) != count:
        raise ValueError(
            f"labels[{subject!r}] has {len(label)} classes for {count} recordings. Fix: give one each."
        )
    return label if isinstance(label, list | tuple) else [label] * count


def _events(recordings: Sequence[Any], labelled: bool) -> Options:
    """Each of the Epochs is a trial, of its event's class unless its subject has one."""
    if not all(hasattr(each, "event_id") for each in recordings):
        return {}
    names = {name for each in recordings for name, code in each.event_id.items() if code in each.events[:, 2]}
    first = recordings[0]
    return {
        "events": {
            name.replace(",", r"\,").replace("=", r"\="): "trial" if labelled else name
            for name in sorted(names)
        },
        "window": [
            f"{time:.9f}" for time in (first.tmin, first.tmin + len(first.times) / first.info["sfreq"])
        ],
    }


def _table(file: Path, names: Sequence[str], rows: Iterable[Sequence[Any]]) -> Path:
    with file.open("w", newline="", encoding="utf-8") as out:
        csv.writer(out).writerows([names, *rows])
    return file
