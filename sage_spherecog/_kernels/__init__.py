"""The compiled kernels: arrays in, arrays out. Their sources are in ``cython_src``."""
