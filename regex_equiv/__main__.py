"""Run the command line as `python -m regex_equiv`."""

from .cli import main

if __name__ == "__main__":
    main()
