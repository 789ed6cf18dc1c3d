"""The mathematics on arrays, which the search and the public tools share."""
