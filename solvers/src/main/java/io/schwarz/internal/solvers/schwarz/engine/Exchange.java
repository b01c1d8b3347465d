package io.schwarz.internal.solvers.schwarz.engine;

import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.List;

/** Gathers a subdomain's entries from a task's input vectors, and adds its results to the output vectors. */
public final class Exchange {
    private final List<double[]> inputs;
    private final int firstInput;
    private final double[][] outputs;
    private final int firstOutput;
    private final Workspace workspace = new Workspace();

    /** The arrays may be windows of longer vectors, which begin at {@code firstInput} and {@code firstOutput}. */
    Exchange(List<double[]> inputs, int firstInput, double[][] outputs, int firstOutput) {
        this.inputs = inputs;
        this.firstInput = firstInput;
        this.outputs = outputs;
        this.firstOutput = firstOutput;
    }

    public Workspace workspace() {
        return workspace;
    }

    /** Some entries of an input, in the workspace's slot. */
    public double[] read(int input, int[] entries, Workspace.Slot<double[]> slot) {
        double[] source = inputs.get(input);
        double[] values = workspace.doubles(slot, entries.length);
        for (int i = 0; i < entries.length; i++) {
            values[i] = source[entries[i] - firstInput];
        }
        return values;
    }

    /** Copies consecutive entries of an input. */
    public void read(int input, int entry, double[] target, int at, int count) {
        System.arraycopy(inputs.get(input), entry - firstInput, target, at, count);
    }

    /** Adds values to the first {@code count} of some entries of an output. */
    public void add(int output, int[] entries, int count, double[] values) {
        double[] target = outputs[output];
        for (int i = 0; i < count; i++) {
            target[entries[i] - firstOutput] += values[i];
        }
    }

    /** Adds values to consecutive entries of an output. */
    public void add(int output, int entry, double[] values, int from, int count) {
        double[] target = outputs[output];
        for (int i = 0; i < count; i++) {
            target[entry - firstOutput + i] += values[from + i];
        }
    }
}
