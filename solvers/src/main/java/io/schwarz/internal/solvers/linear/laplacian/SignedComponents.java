package io.schwarz.internal.solvers.linear.laplacian;

import io.schwarz.internal.datasets.matrix.SparseRows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The connected components of a symmetric matrix, with a sign for each unknown. Where any signs can do it, these make all entries beside
 * the diagonal negative, as in a Laplacian. The normal equations of two factors are the usual case: one factor gets each sign.
 *
 * @param numbers each unknown's component, numbered in the order of their first members, whose sign is positive
 */
public record SignedComponents(int count, int[] numbers, BitSet flipped) implements Serializable {
    /** Columns beyond the last row are ignored. Unless they are {@code signed}, no unknown is flipped. */
    public static SignedComponents of(SparseRows a, boolean signed) {
        int[] numbers = new int[a.rows()];
        Arrays.fill(numbers, -1);
        BitSet flipped = new BitSet();
        int[] queue = new int[a.rows()];
        int count = 0;
        for (int root = 0, head = 0, tail = 0; root < numbers.length; root++) {
            if (numbers[root] < 0) {
                numbers[root] = count++;
                queue[tail++] = root;
            }
            for (; head < tail; head++) {
                int i = queue[head];
                for (int e = a.start()[i]; e < a.start()[i + 1]; e++) {
                    int j = a.columns()[e];
                    if (j < numbers.length && numbers[j] < 0 && a.values()[e] != 0) {
                        numbers[j] = numbers[i];
                        queue[tail++] = j;
                        if (signed && flipped.get(i) != a.values()[e] > 0) {
                            flipped.set(j);
                        }
                    }
                }
            }
        }
        return new SignedComponents(count, numbers, flipped);
    }

    public double sign(int unknown) {
        return flipped.get(unknown) ? -1 : 1;
    }
}
