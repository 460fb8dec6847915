"""The statements that `verify` checks, a file for each theorem. Each is a plain function, such as a
user gives to `check_conjecture`. ../catalogue.py lists them with their methods and ranges."""
