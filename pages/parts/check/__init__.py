"""The parts of the Check by hand page."""
