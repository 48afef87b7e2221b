"""Edge lists, adjacency matrices and points, as text, workbooks or DataFrames."""
