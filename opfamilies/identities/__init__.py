"""Reading an identity, and proving, refuting or explaining it."""
