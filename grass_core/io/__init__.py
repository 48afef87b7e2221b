"""Files and other objects in, files out."""
