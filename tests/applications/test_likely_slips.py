"""Input that would give a plausible answer to another question."""

import io

import numpy as np
import pandas as pd
import pytest

from tropsym import (
    DataWarning,
    InputError,
    chebyshev_fit,
    latex,
    minimax_location,
    rate_alternatives,
    read_table,
)


def test_a_mapping_from_places_to_pairs_gets_a_warning():
    with pytest.warns(DataWarning, match="2 points in 3 dimensions"):
        minimax_location({"Bern": (0, 0), "Chur": (4, 1), "Sion": (2, 9)})


def test_a_frame_with_one_side_reordered_is_matched_by_its_default_labels():
    frame = pd.DataFrame([[1, 2, 4], [0.5, 1, 2], [0.25, 0.5, 1]])
    for shuffled in frame.iloc[::-1], frame.iloc[:, ::-1]:
        rated = rate_alternatives(shuffled)
        assert (rated.error, rated.ranking) == (1, (("0",), ("1",), ("2",)))


def test_a_column_of_truth_values_is_not_taken_for_labels():
    with pytest.raises(InputError, match="treated"):
        read_table(io.StringIO("treated,dose,y\nTRUE,1,2\nFALSE,3,4\nTRUE,5,5\n"))


def test_durations_are_refused():
    with pytest.raises(InputError, match="durations"):
        chebyshev_fit(np.array([1, 2], "timedelta64[s]"), [1, 2])


def test_a_fit_is_exported_in_the_notation_that_the_screen_shows():
    fit = chebyshev_fit({"u": [1, 2, 3], "v": [2, 4, 6]}, [1, 3, 2])
    assert "v = 1/2 - u/2" in str(fit)
    assert latex(fit) == latex(fit, "conventional") != latex(fit, "tropical")


def test_a_mapping_of_series_keeps_the_labels_of_its_rows():
    columns = {"a": pd.Series({"b": 1 / 3, "a": 1}), "b": pd.Series({"b": 1, "a": 3})}
    rated = rate_alternatives(columns)
    assert (rated.error, rated.ranking) == (1, (("a",), ("b",)))
    with pytest.warns(DataWarning, match="in another order"):
        chebyshev_fit(columns, pd.Series({"a": 0, "b": 1}))


def test_a_cell_of_reordered_columns_is_named_by_its_own_column():
    frame = pd.DataFrame([[0, 1], [1, 3]], index=["a", "b"], columns=["b", "a"])
    with pytest.raises(InputError, match=r"row 1 \('a'\), column 2 \('b'\)"):
        rate_alternatives(frame)


def test_two_spellings_of_one_unknown_do_not_override_each_other_in_bounds():
    with pytest.raises(InputError, match="twice"):
        chebyshev_fit([1, 2], [1, 2], bounds={"theta1": (0, 0), "θ1": (3, 4)})
