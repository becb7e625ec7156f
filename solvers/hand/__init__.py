"""The hand methods: calculations of named steps."""
