"""From a tree to a sparsifier."""
