"""Reports of geometry."""
