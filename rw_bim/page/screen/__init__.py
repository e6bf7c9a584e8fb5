"""What the browser shows, as NiceGUI elements. Only this folder and the server import NiceGUI."""
