"""`parboard takeover`."""

import argparse

from accountability.copies.standby.errors import StandbyError
from accountability.storage.home import DATABASE, home_dir, is_embedded, open_home


def main(argv: list[str]) -> int:
    argparse.ArgumentParser(
        prog="parboard takeover", description="Make the standby in this home the server, whether or not it is running."
    ).parse_args(argv)
    if is_embedded() and not (home_dir() / DATABASE).is_file():
        raise StandbyError(f"{home_dir()} holds no standby. Is PARBOARD_HOME set as it is for `parboard serve`?")
    open_home()

    from accountability.copies.standby import terms

    if terms.take_over("Takeover"):
        print("This home is now the server. Call a PAR at each open incident.")
    elif terms.latest().number > 1:
        print("This home has already taken over.")
    else:
        raise StandbyError(f"{home_dir()} is not a standby: it has never copied a server")
    return 0
