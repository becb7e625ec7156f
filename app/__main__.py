"""`python -m sidesway.app`, for when the scripts folder is not on the path."""

from .cli import main

if __name__ == "__main__":
    main()
