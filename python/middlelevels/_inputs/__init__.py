"""What users pass in, and the checks that it meets."""
