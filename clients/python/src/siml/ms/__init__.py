"""Measurement Sets, behind the command siml-ms. They need the extra `ms`."""
