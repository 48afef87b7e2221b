"""What sparsifiers are for: solving, partitioning and drawing."""
