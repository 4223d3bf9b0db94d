import numpy as np
import pytest
from sklearn.ensemble import RandomForestRegressor

from voicewright.pipeline.learning.trees import flatten
from voicewright.runtime.models.trees import Forest


@pytest.mark.parametrize("outputs", [(), (3,)])
def test_flat_trees_predict_as_scikit_learn_does(outputs):
    rng = np.random.default_rng(0)
    rows = rng.integers(0, 9, (200, 5)).astype(np.float32)
    fitted = RandomForestRegressor(4, random_state=0).fit(rows, rng.normal(size=(200, *outputs)))
    forest = Forest.from_section(flatten(fitted.estimators_).to_section())
    np.testing.assert_allclose(forest.predict(rows), fitted.predict(rows), atol=1e-5)
