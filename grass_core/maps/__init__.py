"""What a map shows, and the viewer that draws it in a browser."""
