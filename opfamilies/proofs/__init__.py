"""From summands to a proved relation: a generic proof, and then the values of the user."""
