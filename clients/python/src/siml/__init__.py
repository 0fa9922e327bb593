"""A client for SiML Stream. The names below and the command siml-ms are its public interface."""

from .kafka import KafkaProblem
from .reading import read_alerts, read_results
from .records import Alert, DataWarning, Result, Selfcal, Source
from .sending import Producer

__all__ = ["Alert", "DataWarning", "KafkaProblem", "Producer", "Result", "Selfcal", "Source", "read_alerts",
           "read_results"]
