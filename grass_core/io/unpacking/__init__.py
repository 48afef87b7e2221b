"""From a path or an open file to one file's bytes or text."""
