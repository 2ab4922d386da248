import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import topofm
from topofm._java import JAVA

CONFIG = {
    "pipelines": [{"handcrafted": "activity"}],
    "protocols": [{"name": "subject-kfold", "folds": 3}],
    "controls": [],
}


def epochs_by_subject(people, codes):
    mne = pytest.importorskip("mne")
    info = mne.create_info(people.names, 128, "eeg")
    events = np.c_[500 * np.arange(1, 11), np.zeros(10, int), codes]
    return {
        subject: mne.EpochsArray(
            people.X[people.subjects == subject] * 1e-6, info, events, -0.5, {"a": 1, "b": 2}, verbose="error"
        )
        for subject in dict.fromkeys(people.subjects)
    }


def test_epochs_are_trials_of_their_events_or_of_their_subjects_classes(people):
    data = epochs_by_subject(people, [1, 2] * 5)
    by_events = topofm.study(CONFIG, data, out="events")
    assert by_events.results.query("level == 'trial'")["n"].item() == 120
    labels = dict(zip(people.subjects, people.y, strict=True))
    by_people = topofm.study(CONFIG, data, labels, out="people")
    assert by_people.results.query("level == 'subject'")["auc"].item() > 0.9
    assert "Unseen subjects" in topofm.load("people")._repr_html_()
    assert by_people.controls["control"].tolist() == ["duplicates"]
    model = topofm.train(CONFIG, data, labels, out="people.topofm")
    assert (topofm.predict(model, data).set_index("subject")["predicted"] == pd.Series(labels)).all()


def test_an_arrays_predictions_keep_its_order(people):
    order = np.random.default_rng(1).permutation(120)
    X, louder = people.X[order], order % 3 == 0
    X[louder, 1] *= 3
    about = {
        "metadata": pd.DataFrame({"subject": people.subjects[order]}),
        "rate": 128,
        "channels": people.names,
    }
    model = topofm.train(CONFIG, X, louder.astype(int), out="trials.topofm", **about)
    assert topofm.predict(model, X, **about)["predicted"].tolist() == louder.astype(int).astype(str).tolist()


def test_tuned_weights_supply_their_maps_and_say_whom_they_saw(people):
    config = {
        "pipelines": [{"deep": "activity"}],
        "maps": {"size": 16},
        "stage": 1,
        "finetune": {"epochs": 1},
    }
    about = {"rate": 128, "channels": people.names}
    weights = topofm.finetune(config, people.X, people.y, {"subject": people.subjects}, out="tuned", **about)
    with pytest.warns(topofm.TopofmWarning, match="fine-tuned on s00, s01"):
        assert topofm.Embeddings(weights=weights, band=(0.5, 50), **about).fit_transform(people.X).shape == (
            120,
            64,
        )


def test_raw_objects_give_the_command_lines_results():
    mne = pytest.importorskip("mne")
    cohort = Path(os.environ.get("TOPOFM_SHARED", "absent"), "data", "mental-arithmetic")
    if not cohort.is_dir():
        pytest.skip("TOPOFM_SHARED names no folder with data/mental-arithmetic")
    data = {}
    for file in sorted(cohort.rglob("*.edf")):
        subject, condition = file.stem.split("_")
        data.setdefault(subject, {})[condition] = mne.io.read_raw_edf(file, verbose="error").crop(0, 10)
    ours = topofm.study(CONFIG, data, crop=(0, 10), out="objects")
    patterns = {"label_pattern": "_(.)$", "subject_pattern": "^([^_]+)"}
    theirs = topofm.study(CONFIG, cohort, crop=(0, 10), out="files", **patterns)
    pd.testing.assert_frame_equal(ours.results, theirs.results, atol=1e-4)


def test_bad_data_is_named_in_pythons_words(people):
    with pytest.raises(ValueError, match="X has 120 trials, and y has 2"):
        topofm.study(CONFIG, people.X, [0, 1], rate=128, out="bad")
    with pytest.raises(ValueError, match="labels lacks 's00'"):
        topofm.study(CONFIG, epochs_by_subject(people, [1, 2] * 5), {}, out="bad")
    with pytest.raises(ValueError, match="^config.*unknown key 'pipeline'"):
        topofm.study({"pipeline": []}, people.X, people.y, rate=128, out="bad")


@pytest.mark.skipif(os.name == "nt", reason="a test cannot send itself Ctrl-C on Windows")
def test_ctrl_c_stops_the_work_and_the_next_call_starts_again(people):
    features = topofm.Features("nonlinear", 128, people.names)
    features.fit(people.X)
    process, long = JAVA.process, np.random.default_rng(0).normal(size=(2, 6, 60_000))
    # A shell's background job starts with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        features.transform(long)
    assert process.poll() is not None
    assert len(features.transform(people.X[:2])) == 2


def test_java_ends_with_a_python_that_is_killed():
    script = "import os, topofm._java as j; j.JAVA.run('configs'); os._exit(3)"
    # Java shares the standard error, which closes only once it has ended too.
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT / "src/python", stderr=subprocess.PIPE, timeout=120
    )
    assert done.returncode == 3
