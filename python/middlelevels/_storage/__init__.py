"""What lasts: format versions, whole files, and the journal."""
