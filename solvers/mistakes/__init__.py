"""The mistakes that students make, and the structures that some of them amount to."""
