"""GRASS beside other ways to choose edges, and beside itself under other settings."""
