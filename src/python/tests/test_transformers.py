import pickle

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GroupKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC

import topofm
from topofm._java import JAVA

COMPACT = {"scaling": "z", "colours": "grey", "size": 16}


def test_activity_is_the_variance_and_is_not_filtered_unasked(people):
    features = topofm.Features("activity", 128, people.names).set_output(transform="pandas")
    table = features.fit_transform(people.X)
    assert list(table) == [f"activity.{name}" for name in people.names]
    np.testing.assert_allclose(table, people.X.var(axis=2))
    assert (features.set_params(band=(8, 13)).fit_transform(people.X) < table / 3).all(axis=None)


def test_embeddings_equal_the_command_lines(people):
    np.save("trials.npy", people.X)
    channels = ",".join(people.names)
    flags = "--rate 128 --set activity --band none --scaling z --colours grey --size 16 --stage 1 --out e.npy"
    JAVA.run("embed", "trials.npy", "--channels", channels, *flags.split())
    deep = topofm.Embeddings("activity", 128, people.names, stage=1, **COMPACT)
    exported = topofm.load("e.npy")
    np.testing.assert_allclose(deep.fit_transform(people.X), exported, atol=1e-5)
    assert list(deep.get_feature_names_out()) == list(exported)
    assert exported.index.get_level_values("onset")[3] == 6


def test_a_row_depends_on_the_fit_and_on_no_other_row(people):
    maps = topofm.Maps(["activity", "mobility"], 128, people.names, **COMPACT)
    with pytest.raises(NotFittedError):
        maps.transform(people.X)
    whole = maps.fit(people.X[:60]).transform(people.X)
    assert (whole.shape, whole.dtype) == ((120, 2, 16, 16), np.float32)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(maps)).transform(people.X[77:78]), whole[77:78])
    assert not np.array_equal(clone(maps).fit_transform(people.X), whole)
    with pytest.raises(ValueError, match="scaling=z"):
        maps.set_params(scaling="recording").fit(people.X)


def test_a_flat_trial_keeps_its_row(people):
    X = people.X[:4].copy()
    X[2, 1] = 0
    with pytest.warns(topofm.TopofmWarning, match="^X: left out 1 of 4"):
        rows = topofm.Features("activity", 128, people.names).fit_transform(X)
    assert np.isnan(rows).all(axis=1).tolist() == [False, False, True, False]


def test_epochs_bring_volts_names_positions_and_bad_channels(people):
    mne = pytest.importorskip("mne")
    info = mne.create_info([*people.names[:5], "eye"], 128, ["eeg"] * 5 + ["eog"])
    info.set_montage("standard_1020")["bads"] = ["Cz"]
    epochs = mne.EpochsArray(people.X * 1e-6, info, verbose="error")
    expected = people.X[:, [0, 2, 3, 4]].var(axis=2)
    fitted = topofm.Features("activity").fit(epochs)
    np.testing.assert_allclose(
        fitted.transform(epochs.copy().reorder_channels(info.ch_names[::-1])), expected
    )
    np.testing.assert_allclose(
        clone(topofm.Features("activity", info=info)).fit_transform(people.X * 1e-6), expected
    )
    # Under these names only the positions say where a channel lies.
    epochs.rename_channels({name: f"E{c}" for c, name in enumerate(people.names[:5])})
    assert topofm.Maps("activity", size=8, interpolation="spline").fit_transform(epochs).shape == (
        120,
        3,
        8,
        8,
    )


def test_another_unit_than_the_fits_is_named(people):
    maps = topofm.Maps("activity", 128, people.names, **COMPACT).fit(people.X)
    with pytest.warns(topofm.TopofmWarning, match="another unit"):
        maps.transform(people.X * 1e-6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"rate": None}, "X: the file gives no sampling rate. Fix: pass rate="),
        ({"features": "activty"}, "features=.*activity"),
        ({"channels": ["Fz"]}, "give channels= one name for each channel"),
        ({"size": "large"}, "size="),
    ],
)
def test_bad_input_names_the_argument(people, arguments, words):
    with pytest.raises(ValueError, match=words) as refusal:
        topofm.Maps("activity", 128, people.names).set_params(**arguments).fit(people.X)
    assert "--" not in str(refusal.value)


def test_workers_give_the_same_scores(people):
    model = make_pipeline(topofm.Features("mobility", 128, people.names, threads=1), SVC())
    scores = [
        cross_val_score(model, people.X, people.y, groups=people.subjects, cv=GroupKFold(2), n_jobs=jobs)
        for jobs in (1, 2)
    ]
    np.testing.assert_array_equal(*scores)
