"""Filters and smooths the local-level series in a CSV file with statsmodels, and writes the results."""
import sys

import numpy
import pandas
from statsmodels.tsa.statespace.kalman_smoother import (
    SMOOTHER_STATE,
    SMOOTHER_STATE_COV,
    KalmanSmoother,
)

series = pandas.read_csv(sys.argv[1])
smoother = KalmanSmoother(k_endog=1, k_states=1, smoother_output=SMOOTHER_STATE | SMOOTHER_STATE_COV)
smoother.bind(numpy.ascontiguousarray(series[["y"]].to_numpy()))
for name in "design", "transition", "selection", "state_cov", "obs_cov":
    smoother[name] = [[1.0]]
smoother.initialize_known([0.0], [[1.0]])
result = smoother.smooth()
table = pandas.DataFrame(
    {
        "time": series["time"],
        "mean": result.filtered_state[0],
        "variance": result.filtered_state_cov[0, 0],
        "smoothed_mean": result.smoothed_state[0],
        "smoothed_variance": result.smoothed_state_cov[0, 0],
    }
)
if sys.argv[2] == "csv":
    table.to_csv("theirs.csv", index=False)
else:
    table.to_pickle("theirs.pickle")
print(f"first_smoothed={abs(result.smoothed_state[0, 0]):.12f}")
