"""The compiled engine: arrays and numba kernels."""
