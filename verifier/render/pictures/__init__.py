"""Landscapes and barrier trees as figures."""
