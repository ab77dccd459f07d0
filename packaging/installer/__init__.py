"""Making the Windows installer, and the Wine in which it is built and tried."""
