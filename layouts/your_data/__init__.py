"""The Your data page: price files, the fit, a forward curve and the back-test."""
