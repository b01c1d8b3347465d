package io.schwarz.internal.solvers.models.program;

import io.schwarz.internal.datasets.matrix.MatrixFile;
import io.schwarz.internal.datasets.matrix.SparseRows;
import io.schwarz.internal.datasets.matrix.Triplets;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Heat conduction on a square of nodes, with random conductances and boundary values, in the forms in which codes export
 * it. Its solution comes from a direct solve that shares no code with the product.
 */
final class Plate {
    static final int SIDE = 22;
    static final int SIZE = SIDE * SIDE;

    /** How the boundary values are imposed. */
    enum Boundary {
        ELIMINATED,
        CLEARED,
        ROWS_ONLY,
        PENALTY
    }

    /** A system with its solution. */
    record Posed(SparseRows a, double[] b, double[] x) {
        MatrixFile file() {
            return new MatrixFile("A", a, b.length, a.values().length, "coordinate real general");
        }

        /** D A D. */
        Posed scaled(double[] d) {
            return new Posed(
                    a.scaled(d, d),
                    IntStream.range(0, d.length).mapToDouble(i -> d[i] * b[i]).toArray(),
                    IntStream.range(0, d.length).mapToDouble(i -> x[i] / d[i]).toArray());
        }
    }

    private final double[][] conductances = new double[SIZE][SIZE];
    private final double[] values = new double[SIZE];

    /** The logarithm of the conductance is a sum of waves, with this amplitude. Conductances have few digits, so rows sum exactly. */
    Plate(Random random, double amplitude) {
        double[] phases = random.doubles(4, 0, 6).toArray();
        for (int i = 0; i < SIZE; i++) {
            double x = i % SIDE;
            double y = i / SIDE;
            double field =
                    Math.sin(0.8 * x + phases[0]) * Math.sin(0.7 * y + phases[1]) + Math.sin(0.3 * (x + y) + phases[2]);
            for (int j : new int[] {x + 1 < SIDE ? i + 1 : SIZE, i + SIDE}) {
                if (j < SIZE) {
                    conductances[i][j] = Math.scalb(1.0, (int) Math.round(amplitude * field));
                    conductances[j][i] = conductances[i][j];
                }
            }
            values[i] = isEdge(i) ? Math.round(512 * (1 + Math.sin(0.2 * (x - y) + phases[3]))) / 1024.0 : 0;
        }
        eliminate();
    }

    private static boolean isEdge(int node) {
        return node < SIDE || node >= SIZE - SIDE || node % SIDE == 0 || node % SIDE == SIDE - 1;
    }

    /** The star-mesh transformation only adds positive numbers, so it is accurate at any contrast. */
    private void eliminate() {
        double[][] c = Arrays.stream(conductances).map(double[]::clone).toArray(double[][]::new);
        int[] inner = IntStream.range(0, SIZE).filter(i -> !isEdge(i)).toArray();
        for (int k : inner) {
            int[] near = IntStream.range(0, SIZE).filter(j -> c[k][j] > 0).toArray();
            double total = Arrays.stream(c[k]).sum();
            for (int i : near) {
                c[i][k] = 0;
                for (int j : near) {
                    c[i][j] += i == j ? 0 : c[k][i] * c[k][j] / total;
                }
            }
        }
        for (int n = inner.length - 1; n >= 0; n--) {
            double[] row = c[inner[n]];
            values[inner[n]] = IntStream.range(0, SIZE)
                            .mapToDouble(j -> row[j] * values[j])
                            .sum()
                    / Arrays.stream(row).sum();
        }
    }

    /** With nothing held, and a right side that the solution balances. */
    Posed floating() {
        Triplets entries = new Triplets();
        for (int e = 0; e < SIZE * SIZE; e++) {
            entries.add(e / SIZE, e / SIZE, conductances[e / SIZE][e % SIZE]);
            entries.add(e / SIZE, e % SIZE, -conductances[e / SIZE][e % SIZE]);
        }
        SparseRows a = entries.toRows(SIZE).withoutZeros();
        return new Posed(a, a.times(values), values);
    }

    /** With every conductance multiplied by a power of two, and a level added to the solution. */
    Posed held(Boundary how, int exponent, double level) {
        int[] nodes = IntStream.range(0, SIZE)
                .filter(i -> how != Boundary.ELIMINATED || !isEdge(i))
                .toArray();
        Triplets entries = new Triplets();
        double[] b = new double[nodes.length];
        for (int row = 0; row < nodes.length; row++) {
            int i = nodes[row];
            if (isEdge(i)) {
                double diagonal = how == Boundary.PENALTY ? Math.scalb(1e30, exponent) : 1;
                entries.add(row, row, diagonal);
                b[row] = diagonal * (level + values[i]);
            }
            for (int j = 0; j < SIZE && (!isEdge(i) || how == Boundary.PENALTY); j++) {
                double c = Math.scalb(conductances[i][j], exponent);
                boolean moved = isEdge(j) && (how == Boundary.ELIMINATED || how == Boundary.CLEARED);
                if (c > 0) {
                    entries.add(row, row, c);
                    b[row] += moved ? c * (level + values[j]) : 0;
                }
                if (c > 0 && !moved) {
                    entries.add(row, Arrays.binarySearch(nodes, j), -c);
                }
            }
        }
        return new Posed(
                entries.toRows(nodes.length),
                b,
                Arrays.stream(nodes).mapToDouble(i -> level + values[i]).toArray());
    }
}
