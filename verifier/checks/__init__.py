"""The nine properties, and the jobs built on them: check, replay, search and prove."""
