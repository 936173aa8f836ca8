"""Evaluating expressions inside a user's optimizer, plain or compiled."""

import numpy as np

import metarepro as mr


def write_optimizer(path, body, *, compiled=True, head="", signature=""):
    lines = "".join(f"    {line}\n" for line in body.strip("\n").splitlines())
    decorator = "@mr.compiled" if compiled else ""
    path.write_text(
        f"import numpy as np\nimport metarepro as mr\nfrom metarepro.ingredients import *\n{head}\n"
        f"{decorator}\ndef optimize(task, rng, population{signature}):\n"
        f"{lines}    task.evaluate(task.lower)\n"
    )
    return path


def values_of(folder, expressions, *, compiled, before="", bounds=((0, 1),)):
    """Each expression's value as an array, which the optimizer hands out by raising it."""
    listed = "".join(f"np.asarray({each}), " for each in expressions)
    head = "class Values(Exception): pass"
    body = f"{before}\nraise Values(({listed}))"
    path = write_optimizer(folder / f"values_{compiled}.py", body, compiled=compiled, head=head)
    try:
        mr.minimize(np.sum, list(bounds), path)
    except Exception as error:
        if type(error).__name__ != "Values":
            raise
        return dict(zip(expressions, error.args[0], strict=True))
