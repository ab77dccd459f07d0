"""Statistics in which each surveyed home counts for the homes that it stands for."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Figures = Sequence[float] | Array

# Four in five of a normal distribution lie within this many standard deviations.
FOUR_IN_FIVE = NormalDist().inv_cdf(0.9)


def mean(values: Figures, weights: Figures) -> float:
    return float(np.average(values, weights=weights))


def quantile(values: Figures, weights: Figures, share: float) -> float:
    return float(np.quantile(values, share, weights=weights, method="inverted_cdf"))


def spread(values: Figures, weights: Figures) -> float:
    """A standard deviation that is taken from the middle four fifths, so that no wild home sways it."""
    return (quantile(values, weights, 0.9) - quantile(values, weights, 0.1)) / (2 * FOUR_IN_FIVE)


def correlations(columns: Sequence[Figures], weights: Figures) -> Array:
    """With each column's outer 2% drawn in, for the same reason."""
    tamed = [np.clip(each, quantile(each, weights, 0.02), quantile(each, weights, 0.98)) for each in columns]
    covariance = np.atleast_2d(np.cov(tamed, aweights=weights))
    deviations = np.sqrt(np.diag(covariance))
    return np.asarray(covariance / np.outer(deviations, deviations), dtype=np.float64)


def fifths(values: Figures, weights: Figures) -> list[float]:
    """The mean of each fifth, from the least to the greatest."""
    points = np.quantile(values, (np.arange(100) + 0.5) / 100, weights=weights, method="inverted_cdf")
    return [float(each) for each in points.reshape(5, 20).mean(axis=1)]
