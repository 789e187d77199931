"""The numerical cross-check. It sums the defining series in mpmath and knows no derived formula."""
