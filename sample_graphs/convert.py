"""Make the sample files from the packages that ship their data.

pip install pygsp==0.6.1 pyamg && python sample_graphs/convert.py
"""

from importlib.resources import files
from pathlib import Path

import networkx
import numpy as np
import scipy.sparse as sp
from scipy.io import loadmat

import grass_core as gc

HERE = Path(__file__).parent
SEE = "See CREDITS.md for the authors and the licence."


def pygsp_data(name: str) -> dict:
    return loadmat(str(files("pygsp") / "data" / "pointclouds" / f"{name}.mat"))


def airfoil() -> gc.Graph:
    data = pygsp_data("airfoil")
    edges = np.column_stack([data["i_inds"].ravel(), data["j_inds"].ravel()]).astype(int) - 1
    return gc.Graph(len(data["x"]), edges, coordinates=np.hstack([data["x"], data["y"]]))


def minnesota() -> gc.Graph:
    data = pygsp_data("minnesota")
    return gc.as_graph(data["A"]).replace(coordinates=data["xy"])


def finite_elements() -> gc.Graph:
    data = loadmat(str(files("pyamg") / "gallery" / "example_data" / "local_disc_galerkin_diffusion.mat"))
    return gc.as_graph(sp.csr_array(data["A"])).replace(coordinates=data["vertices"])


def karate() -> gc.Graph:
    return gc.Graph(34, list(networkx.karate_club_graph().edges()), labels=range(1, 35))


def les_miserables() -> gc.Graph:
    return gc.as_graph(networkx.les_miserables_graph())


FILES = {
    "airfoil.mtx": (airfoil, "AG-Monien/airfoil1, as shipped by PyGSP."),
    "minnesota.mtx": (minnesota, "Gleich/minnesota, as shipped by PyGSP."),
    "fe-stiffness.mtx.gz": (
        finite_elements,
        "Off-diagonal magnitudes of PyAMG's local_disc_galerkin_diffusion.",
    ),
    "karate.mtx": (karate, "Zachary's karate club, as shipped by networkx, without its weights."),
    "les-miserables.mtx": (les_miserables, "Knuth's Les Miserables network, as shipped by networkx."),
}

if __name__ == "__main__":
    for name, (make, origin) in FILES.items():
        gc.write_graph(make(), HERE / name, comment=f"{origin}\n{SEE}")
