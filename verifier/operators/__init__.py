"""From a random function to its exact outcomes."""
