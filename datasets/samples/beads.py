"""Writes beads.tif: an invented scan of three beads, with noise, whose pages are twice as far apart as its pixels. It needs tifffile."""

from pathlib import Path

import numpy as np
import tifffile

z, y, x = np.ogrid[0:48:2, 0:48, 0:64]
beads = sum(0.5 * ((z - c) ** 2 + (y - b) ** 2 + (x - a) ** 2 < r**2) for a, b, c, r in [(18, 18, 24, 12), (45, 30, 26, 10), (24, 39, 22, 5)])
noisy = 0.25 + beads + np.random.default_rng(0).normal(0, 0.08, beads.shape)
tifffile.imwrite(Path(__file__).with_name("beads.tif"), (255 * noisy.clip(0, 1)).round().astype("u1"), photometric="minisblack", compression="zlib")
