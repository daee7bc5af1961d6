"""Does shape tell the groups apart? A classifier's score, and a test that shuffles whole subjects.

    python examples/study.py testdata/sample/manifest.csv

The manifest needs the columns path, group and subject. Each subject belongs to one group.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import permutation_test
from sklearn.linear_model import RidgeClassifier
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import StratifiedGroupKFold, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

import xrph

manifest = Path(sys.argv[1])
specimens = pd.read_csv(manifest, dtype=str, keep_default_na=False)
vectors = xrph.signatures(manifest.parent / path for path in specimens["path"])

subjects = specimens[["subject", "group"]].drop_duplicates()
if not subjects["subject"].is_unique:
    sys.exit("a subject is in several groups: shuffle within subjects instead")
subject_of = pd.Index(subjects["subject"]).get_indexer(pd.Index(specimens["subject"]))
groups, names = pd.factorize(subjects["group"])


def score(group_of_subject: NDArray[np.intp]) -> float:
    """Specimens of one subject are alike, so a subject is never on both sides of a fold."""
    truth = group_of_subject[subject_of]
    model = make_pipeline(StandardScaler(), RidgeClassifier(class_weight="balanced"))
    guesses = cross_val_predict(model, vectors, truth, groups=subject_of, cv=StratifiedGroupKFold(3))
    return float(balanced_accuracy_score(truth, guesses))


# Subjects are the independent units. Shuffling specimens would take each for new evidence, and make p too small.
test = permutation_test((groups,), score, permutation_type="pairings", alternative="greater", n_resamples=199, rng=0)

print(f"{len(specimens)} specimens of {len(subjects)} subjects in {len(names)} groups")
print(f"balanced accuracy {test.statistic:.2f}, and {test.null_distribution.mean():.2f} with subjects shuffled")
print(f"p = {test.pvalue:.3f}")
