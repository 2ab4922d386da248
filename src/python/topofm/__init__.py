"""topofm's EEG features, maps, embeddings and studies, for scikit-learn and MNE-Python.

Java does the work, in a process of its own. It is a research tool, not a diagnosis.
"""

from topofm._commands import finetune, predict, study, train
from topofm._files import Study, load
from topofm._java import TopofmWarning
from topofm._transformers import Embeddings, Features, Maps

__all__ = [
    "Embeddings",
    "Features",
    "Maps",
    "Study",
    "TopofmWarning",
    "finetune",
    "load",
    "predict",
    "study",
    "train",
]
