"""The GZ curve and the stability rules."""
