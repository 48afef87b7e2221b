"""Spanning trees and stretch."""
