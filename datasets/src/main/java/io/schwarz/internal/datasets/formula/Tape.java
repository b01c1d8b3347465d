package io.schwarz.internal.datasets.formula;

import io.schwarz.internal.datasets.collect.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Evaluates a formula or its exact derivatives at a batch of points. Each step is a loop over the batch, so that
 * interpreting costs little. One thread at a time uses it.
 */
public final class Tape {
    public static final int BATCH = 128;

    private final Expressions.Step[] steps;
    private final int[] needed;
    private final int[] outputs;
    private final double[][] values;
    private final double[][] changes;
    private final boolean[] used;

    private Tape(Expressions expressions, int variables, int[] outputs) {
        this.steps = expressions.steps.toArray(Expressions.Step[]::new);
        this.outputs = outputs;
        used = new boolean[steps.length];
        Arrays.stream(outputs).forEach(output -> used[output] = true);
        values = new double[steps.length][];
        changes = new double[steps.length][];
        for (int i = steps.length - 1; i >= 0; i--) {
            if (used[i] && steps[i].a() >= 0) {
                used[steps[i].a()] = true;
                used[steps[i].b()] = true;
            }
            values[i] = new double[used[i] || i < variables ? BATCH : 0];
            changes[i] = values[i].clone();
            Arrays.fill(values[i], steps[i].constant());
        }
        needed = IntStream.range(0, steps.length)
                .filter(i -> used[i] && steps[i].a() >= 0)
                .toArray();
    }

    /** Its one output is the formula's value. */
    public static Tape of(Formula formula) {
        Expressions expressions = new Expressions(formula.variables());
        return new Tape(expressions, formula.variables(), new int[] {expressions.of(formula.root())});
    }

    /**
     * Its outputs are the gradient with respect to {@code count} variables from {@code first} on, and then the lower
     * triangle of the Hessian by rows: 00, 10, 11, 20, and so on.
     */
    public static Tape derivatives(Formula formula, int first, int count) {
        Expressions expressions = new Expressions(formula.variables());
        int root = expressions.of(formula.root());
        IntList outputs = new IntList();
        IntStream.range(0, count).forEach(i -> outputs.add(expressions.derivative(root, first + i)));
        for (int i = 0; i < count; i++) {
            for (int j = 0; j <= i; j++) {
                outputs.add(expressions.derivative(outputs.get(i), first + j));
            }
        }
        return new Tape(expressions, formula.variables(), outputs.toArray());
    }

    /** Whether an output depends on a variable. */
    public boolean reads(int variable) {
        return used[variable];
    }

    /** Whether an output simplifies to the constant 0. */
    public boolean isZero(int output) {
        return steps[outputs[output]].isConstant() && steps[outputs[output]].constant() == 0;
    }

    /** A variable's values, to be filled in. */
    public double[] input(int variable) {
        return values[variable];
    }

    /** A variable's changes, to be filled in. */
    public double[] inputChange(int variable) {
        return changes[variable];
    }

    /** The array may be shared with an input or another output, so it must not be changed. */
    public double[] output(int index) {
        return values[outputs[index]];
    }

    public void evaluate(int count) {
        for (int i : needed) {
            Expressions.Step step = steps[i];
            BatchOperations.evaluate(step, values[step.a()], values[step.b()], values[i], count);
        }
    }

    /** How the first output changes with the inputs, without the cancellation of subtracting two values. */
    public double[] change(int count) {
        evaluate(count);
        for (int i : needed) {
            Expressions.Step step = steps[i];
            BatchOperations.change(
                    step,
                    values[step.a()],
                    changes[step.a()],
                    values[step.b()],
                    changes[step.b()],
                    values[i],
                    changes[i],
                    count);
        }
        return changes[outputs[0]];
    }
}
