"""The symmetric engine: one node for each orbit of words."""
