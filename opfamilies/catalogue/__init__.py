"""The declarations: what defines each family, and nothing that can be derived."""
