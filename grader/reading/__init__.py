"""From students' files to typed answers. Nothing here sees a right value."""
