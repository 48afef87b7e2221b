"""Choosing edges and their weights together."""
