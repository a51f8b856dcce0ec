"""Trains the models that Deblur ships. See docs/models.md."""
