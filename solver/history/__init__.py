"""Market history: reading price files, fitting the model and back-testing the policy."""
