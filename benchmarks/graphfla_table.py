"""GraphFLA's whole job on a table: `python graphfla_table.py FILE Protein` prints its peaks."""

import sys

import graphfla.landscape
import pandas


def main() -> None:
    path, kind = sys.argv[1:]
    rows = pandas.read_csv(path, dtype={"sequences": str}).dropna()
    landscape = getattr(graphfla.landscape, kind + "Landscape")()
    print(landscape.build_from_data(rows.sequences, rows.fitness, verbose=False).n_lo)


if __name__ == "__main__":
    main()
