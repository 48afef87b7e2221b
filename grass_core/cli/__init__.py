"""The `grass-explorer` command."""
