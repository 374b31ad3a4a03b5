"""Spaces of codes, one file for each kind."""
