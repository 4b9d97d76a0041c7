"""The exercises of the course, in one file for each notebook, where nobody reads an answer by accident.

Students keep their copies of the notebooks, so a number never passes to another exercise. The `code` of an
exercise finds its answer with the names that the notebook has defined by then.
"""

from tropsym.course.exercises import (
    arithmetic,
    closed_forms,
    convexity,
    elimination,
    equations,
    one_unknown,
    real_data,
    roots_and_curves,
    several_criteria,
    theorems,
    timetables,
    to_paper,
)

_IN_ORDER = (
    arithmetic,
    roots_and_curves,
    one_unknown,
    elimination,
    closed_forms,
    real_data,
    to_paper,
    equations,
    theorems,
    timetables,
    several_criteria,
    convexity,
)

EXERCISES = {number: exercise for notebook in _IN_ORDER for number, exercise in notebook.EXERCISES.items()}
