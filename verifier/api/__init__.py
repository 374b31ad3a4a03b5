"""The jobs as single calls: from names, files and options to a report."""
