"""Long computations behind results in the manual. They are not installed, and are no API."""
