"""The vocabulary: problems, encodings, code spaces, exact costs, claims and errors."""
