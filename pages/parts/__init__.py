"""What the pages share: navigation, state, widgets and the drawing canvas."""
