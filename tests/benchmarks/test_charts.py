import numpy as np

from benchmarks import charts

PAGE = """<!-- solver-peers -->
| matrix | GRASS | approx-chol | CHOLMOD | PyAMG | Jacobi |
| --- | --- | --- | --- | --- | --- |
| mesh | 2 s (20) | 4 s (21) | 1,000 s | 0.5 s (4) | – |

A sentence.
<!-- /solver-peers -->"""


def test_a_chart_shows_the_published_ratios_with_the_losses():
    (axes,) = charts.solving(charts.rows(PAGE, "solver-peers")).axes
    marks = {line.get_label(): line.get_xdata()[0] for line in axes.lines}
    assert (marks["approx-chol"], marks["CHOLMOD"], marks["PyAMG"]) == (0.5, 0.002, 4)
    assert np.isnan(marks["Jacobi"])
    assert axes.get_xlim()[0] < 0.002 and axes.get_xlim()[1] > 4
