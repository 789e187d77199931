"""The derivers. Each builds its terms f_i, calls the one solver, and returns a proved relation."""
