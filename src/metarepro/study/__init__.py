"""The schema of study files and of the settings."""
