import re

import numpy as np
import pytest
from conftest import ROOT


def test_the_examples_run_and_give_what_the_page_says(people):
    torch = pytest.importorskip("torch")
    torch.manual_seed(0)
    known = dict(vars(people))
    for page in ("docs/python.md", "README.md"):
        for example in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.S):
            exec(example, known)
    assert known["scores"].mean() > 0.7
    assert np.corrcoef(known["predicted_age"], people.age)[0, 1] > 0.7
    assert known["accuracy"] > 0.7
    assert len(known["answers"]) == 12
    own = known["study"].predictions.groupby("subject")["score"].mean()
    np.testing.assert_allclose(known["people"]["score"], own, atol=0.01)
    assert known["auc"] == pytest.approx(
        known["study"].results.query("level == 'subject'")["auc"].item(), abs=1e-4
    )
