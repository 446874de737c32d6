"""The public classes. They only join the other packages."""
