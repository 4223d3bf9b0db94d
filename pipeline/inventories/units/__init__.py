"""The `units` engine's section: the whole corpus as half-phones, and the model that sets their targets."""

from .cutting import build
from .models import calibrate
from .prior import open_prior, train_prior

__all__ = ["build", "calibrate", "open_prior", "train_prior"]
