"""The notebooks, installed so that the lessons can offer them."""
