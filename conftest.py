"""Settings for the tests, and for the examples in docstrings and docs."""

import matplotlib
import mpmath
import pytest
from hypothesis import HealthCheck, settings

matplotlib.use("Agg")
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def default_precision():
    with mpmath.workdps(15):
        yield
