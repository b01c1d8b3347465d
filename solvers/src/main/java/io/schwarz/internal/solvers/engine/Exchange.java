package io.schwarz.internal.solvers.engine;

import io.schwarz.internal.solvers.kernel.Workspace;
import java.util.List;

/** Moves entries between whole vectors and a subdomain's arrays. */
public final class Exchange {
    private final List<double[]> inputs;
    private final double[][] outputs;
    private final int firstOutput;
    private final Workspace workspace = new Workspace();

    /** The outputs are windows that begin at the entry {@code firstOutput}. */
    Exchange(List<double[]> inputs, double[][] outputs, int firstOutput) {
        this.inputs = inputs;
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
            values[i] = source[entries[i]];
        }
        return values;
    }

    /** Adds values to the first {@code count} of some entries of an output: free ones, or those of the share. */
    public void add(int output, int[] entries, int count, double[] values) {
        double[] target = outputs[output];
        for (int i = 0; i < count; i++) {
            target[entries[i] - firstOutput] += values[i];
        }
    }
}
