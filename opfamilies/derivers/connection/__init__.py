"""Connection coefficients: their generic recurrence, its special values, and its product."""
