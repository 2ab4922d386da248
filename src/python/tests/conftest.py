import os
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session", autouse=True)
def folder(tmp_path_factory):
    """One working folder and one cache for all tests, which so share one Java process."""
    folder = tmp_path_factory.mktemp("work")
    os.environ.setdefault("TOPOFM_LAUNCHER", str(ROOT / ("topofm.cmd" if os.name == "nt" else "topofm")))
    os.environ.update(TOPOFM_HOME=str(folder / "home"), TOPOFM_WEIGHTS="untrained", TOPOFM_OFFLINE="1")
    os.chdir(folder)
    return folder


@pytest.fixture(scope="session")
def people():
    """Twelve people of ten trials each. A case is larger at Fz, and everybody at Pz with age."""
    random = np.random.default_rng(0)
    person = np.repeat(np.arange(12), 10)
    age = random.uniform(20, 60, 12)[person]
    X = random.normal(0, 10, (120, 6, 256)) * random.uniform(0.9, 1.1, (12, 6, 1))[person]
    X[:, 0] *= np.where(person >= 6, 1.8, 1)[:, None]
    X[:, 2] *= age[:, None] / 40
    return SimpleNamespace(
        X=X,
        y=np.where(person >= 6, "case", "control"),
        subjects=np.array([f"s{each:02}" for each in person]),
        age=age,
        names=["Fz", "Cz", "Pz", "C3", "C4", "Oz"],
    )
