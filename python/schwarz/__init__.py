"""Schwarz methods for large convex problems, on Spark. The mathematics is in the jar."""

from schwarz._fit import FittedModel, fit, load
from schwarz._jvm import ConvergenceWarning, FitWarning, InputError, jar_path
from schwarz._programs import FlowResult, QpResult, flow, qp
from schwarz._sweep import Tables, sweep

__all__ = ["ConvergenceWarning", "FitWarning", "FittedModel", "FlowResult", "InputError", "QpResult", "Tables", "fit", "flow", "jar_path", "load", "qp", "sweep"]
