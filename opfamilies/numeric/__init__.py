"""Values, zeros, Gauss rules and plots, from the derived recurrence in ball arithmetic."""
