"""Reports of matrices."""
