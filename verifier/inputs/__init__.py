"""From names, files and options to the cases that a job works through."""
