"""`python -m dealsmith` is the `dealsmith` command."""

from dealsmith._command import main

main()
