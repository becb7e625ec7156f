"""From a set and students' files to marks."""
