"""Files for Moodle, Canvas and Blackboard."""
