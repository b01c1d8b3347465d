package io.schwarz.spark.ml;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/** Seeded tables in the shapes that people have, each with a penalty that goes with it. */
enum TableShape {
    TALL(6000, 6, 2, 0, 0) {
        @Override
        void fill(Random random, double[] x) {
            chain(random, x, 0.95);
            Arrays.setAll(x, j -> Math.pow(4, j) * x[j] + 50);
        }
    },
    NESTED(4000, 138, 2, 0, 0) {
        @Override
        void fill(Random random, double[] x) {
            int city = zipf(random, 120);
            x[city] = 1;
            x[120 + city % 15] = 1;
            x[135 + city % 3] = 1;
        }
    },
    TEXT(1500, 4000, 2, 1e-3, 0) {
        @Override
        void fill(Random random, double[] x) {
            IntStream.range(0, 30).forEach(word -> x[zipf(random, x.length)] += 0.3);
        }
    },
    CLICKS(12_000, 8000, 2, 0, 0) {
        @Override
        void fill(Random random, double[] x) {
            IntStream.rangeClosed(1, 8).forEach(k -> x[(zipf(random, 1 << k + 4) * 7919 + 977 * k) % x.length] = 1);
        }
    },
    CORRELATED(1500, 80, 2, 1e-3, 1) {
        @Override
        void fill(Random random, double[] x) {
            chain(random, x, 0.98);
        }
    },
    GENES(100, 900, 3, 1e-2, 1),
    SPARSE_LASSO(2500, 4000, 2, 1e-3, 0.8) {
        @Override
        void fill(Random random, double[] x) {
            TEXT.fill(random, x);
        }
    },
    EMBEDDINGS(2000, 32, 60, 1e-3, 0) {
        @Override
        void fill(Random random, double[] x) {
            chain(random, x, 0.8);
        }
    },
    TINY_PENALTY(3000, 138, 3, 1e-8, 0) {
        @Override
        void fill(Random random, double[] x) {
            NESTED.fill(random, x);
        }
    },
    NEARLY_SEPARABLE(600, 150, 2, 1e-6, 0);

    final double regParam;
    final double elasticNet;
    private final int rows;
    private final int width;
    private final int classes;

    TableShape(int rows, int width, int classes, double regParam, double elasticNet) {
        this.rows = rows;
        this.width = width;
        this.classes = classes;
        this.regParam = regParam;
        this.elasticNet = elasticNet;
    }

    void fill(Random random, double[] x) {
        chain(random, x, 0.3);
    }

    private static int zipf(Random random, int values) {
        return (int) Math.pow(values + 1, random.nextDouble()) - 1;
    }

    private static void chain(Random random, double[] x, double correlation) {
        for (int j = 0; j < x.length; j++) {
            x[j] = (j == 0 ? 0 : correlation * x[j - 1])
                    + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
        }
    }

    /** The labels are drawn from a logistic model, by Gumbel's noise. */
    List<Row> rows() {
        Random random = new Random(ordinal());
        double[] effects = random.doubles((long) width * classes, -1, 1).toArray();
        return Stream.generate(() -> {
                    double[] x = new double[width];
                    fill(random, x);
                    Vector vector = Vectors.dense(x).compressed();
                    double[] scores = new double[classes];
                    for (int k = 0; k < classes; k++) {
                        scores[k] = -Math.log(-Math.log(random.nextDouble())) - (this == CLICKS ? 4.5 * k : 0);
                        for (int j = 0; j < width; j++) {
                            scores[k] +=
                                    effects[k * width + j] * (this == TALL ? (x[j] - 50) / Math.pow(4, j) : x[j]) * 0.6;
                        }
                    }
                    return RowFactory.create((double) Vectors.dense(scores).argmax(), vector);
                })
                .limit(rows)
                .toList();
    }
}
