"""Two teams that are as even as can be in every skill: ``python examples/fair_teams.py``."""

import pandas as pd

import middlelevels as ml

#: Made-up ratings, by shirt number.
PLAYERS = pd.DataFrame(
    {
        "attack": [2, 3, 4, 3, 5, 6, 9, 7, 10, 9, 8, 4, 6, 5],
        "defence": [9, 8, 7, 10, 8, 6, 3, 5, 2, 4, 2, 7, 5, 6],
        "stamina": [4, 7, 8, 5, 6, 10, 7, 9, 5, 6, 8, 3, 7, 9],
    },
    index=[f"no. {number}" for number in range(1, 15)],
)


def fair_teams(players: pd.DataFrame) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The teams whose greatest gap in any skill is the least."""
    splits = ml.Splits(players.index)
    return splits[splits.gaps(players).argmin()]


def main() -> None:
    for team in fair_teams(PLAYERS):
        print(", ".join(team), PLAYERS.loc[list(team)].sum().to_dict())


if __name__ == "__main__":
    main()
