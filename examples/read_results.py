"""Prints the error rates in a simulation's file: python3 read_results.py FILE.h5"""

import sys

import h5py


def main(path: str) -> None:
    with h5py.File(path, "r") as file:
        results = file["results"]
        for curve, esn0, fer in zip(results["curve"].asstr(), results["esn0_db"], results["fer"]):
            print(f"{curve} at {esn0:g} dB: FER {fer:g}")


if __name__ == "__main__":
    main(sys.argv[1])
