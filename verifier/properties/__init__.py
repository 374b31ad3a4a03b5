"""Each property and its counterexample, for one landscape."""
