"""`python -m tropsym` is the `tropsym` command."""

from tropsym.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
