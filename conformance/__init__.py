"""Whole suites that were written elsewhere. They take too long for the tests, which run samples."""
