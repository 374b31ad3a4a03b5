"""Engines turn an encoding into a landscape that answers a few graph questions."""
