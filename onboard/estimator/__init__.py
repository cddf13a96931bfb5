"""From roll to the natural period, and from the period to GM."""
