"""The tables that the benchmarks of `fit` use, made from Debian's data sets and saved as LIBSVM."""

import gzip
import re

import numpy as np
import scipy.sparse as sparse
from harness import WORK


def fashion():
    """The 60,000 training images of Fashion-MNIST, as pixel / 255."""
    folder = "/usr/share/datasets/fashion-mnist/train-"
    pixels = np.frombuffer(gzip.open(folder + "images-idx3-ubyte.gz").read(), np.uint8, offset=16)
    labels = np.frombuffer(gzip.open(folder + "labels-idx1-ubyte.gz").read(), np.uint8, offset=8)
    return pixels.reshape(len(labels), -1) / 255, labels


def wordnet():
    """For each WordNet sense, its lexicographer file from the distinct words of its gloss."""
    vocabulary, labels, columns, values, starts = {}, [], [], [], [0]
    for part in ("noun", "verb", "adj", "adv"):
        for line in open(f"/usr/share/wordnet/data.{part}", encoding="latin-1"):
            if not line.startswith(" "):
                words = sorted(set(re.findall("[a-z]+", line.split("|", 1)[1].lower())))
                labels.append(int(line.split()[1]))
                columns += sorted(vocabulary.setdefault(word, len(vocabulary)) for word in words)
                values += [round(max(1, len(words)) ** -0.5, 6)] * len(words)
                starts.append(len(columns))
    return sparse.csr_matrix((values, columns, starts)), np.array(labels)


def saved(name, features, labels):
    """The path of the table as LIBSVM, with every number exact."""
    path = WORK / f"{name}.libsvm"
    if not path.exists():
        rows = sparse.csr_matrix(features)
        texts = {value: repr(value) for value in np.unique(rows.data).tolist()}
        with open(path.with_suffix(".part"), "w") as out:
            for label, first, end in zip(labels, rows.indptr, rows.indptr[1:]):
                pairs = zip((rows.indices[first:end] + 1).tolist(), rows.data[first:end].tolist())
                out.write(" ".join([str(label), *(f"{index}:{texts[value]}" for index, value in pairs)]) + "\n")
        path.with_suffix(".part").rename(path)
    return path
