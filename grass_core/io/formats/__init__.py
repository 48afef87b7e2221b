"""One module for each file format. They parse, and leave what the values mean to others."""
