"""bondfem example"""

from typing import Annotated

import typer


def example(name: Annotated[str | None, typer.Argument(metavar="[NAME]")] = None) -> None:
    """List the examples, or print one to start from."""
    from bondfem.io.examples import example_names, example_text

    if name is not None:
        print(example_text(name.lower()), end="")
        return
    for known in example_names():
        print(f"{known:<24}{example_text(known).splitlines()[0].lstrip('# ')}")
