"""The Qt application. It holds no planning logic."""
