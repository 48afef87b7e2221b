"""What readers hand over: entries and named columns, and the words and numbers that they are made of."""
