"""What a desk keeps on its own disk and on the share."""
