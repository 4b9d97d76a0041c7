"""Where stored pickles look for the class `Feedback`."""

from tropsym.byhand.feedback import Feedback

__all__ = ["Feedback"]
