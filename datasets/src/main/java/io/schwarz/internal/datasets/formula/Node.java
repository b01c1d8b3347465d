package io.schwarz.internal.datasets.formula;

import java.io.Serializable;

/** A formula's syntax tree. */
sealed interface Node extends Serializable {
    double value(double[] variables);

    record Constant(double number) implements Node {
        @Override
        public double value(double[] variables) {
            return number;
        }
    }

    record Variable(int index) implements Node {
        @Override
        public double value(double[] variables) {
            return variables[index];
        }
    }

    record Call(UnaryFunction function, Node argument) implements Node {
        @Override
        public double value(double[] variables) {
            return function.apply(argument.value(variables));
        }
    }

    /** Operators applied from left to right. A long sum is one node, so that the tree stays shallow. */
    record Chain(Operator[] operators, Node[] operands) implements Node {
        @Override
        public double value(double[] variables) {
            double value = operands[0].value(variables);
            for (int i = 0; i < operators.length; i++) {
                value = operators[i].apply(value, operands[i + 1].value(variables));
            }
            return value;
        }
    }
}
