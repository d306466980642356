"""Case files to the model."""
