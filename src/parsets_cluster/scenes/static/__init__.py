"""The parts of the picture that is made without a browser. They follow js/src/parsets."""
