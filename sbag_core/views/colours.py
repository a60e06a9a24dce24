"""Two hues and grey, with one meaning everywhere. They read on a light and on a dark page."""

LEADER = "#2f7ed8"
FOLLOWER = "#e07b00"
NOBODY = "#8b9099"
