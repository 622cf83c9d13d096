"""Make filings from figures: the examples, and the inputs of tests and benchmarks.

Its arithmetic shares no code with the product, so that each is a check on the other.
"""
