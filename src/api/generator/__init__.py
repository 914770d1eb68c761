"""Generates the entry points, list commands and GL headers from gl.xml."""
