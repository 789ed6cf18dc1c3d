"""A few rounds of each trial of ``make soak``, on the ordinary build. The trials assert."""

from random import Random

import pytest
from known_complexes import known_complex
from soak_trials import TRIALS


@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: trial.__name__)
def test_trial(trial):
    for number in range(20):
        random = Random(number)
        trial(known_complex(3 + number % 2, random), random)
