package io.schwarz.internal.solvers.models.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Group;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** A formula for each material: the coefficient a, or the source f. */
final class Piecewise implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Formula> formulas;
    private final boolean positive;
    private int[] materials = {}; // each cell's formula, or empty where all have the first

    /** The value is 1 where nothing is assigned. */
    Piecewise(Domain domain, String option, List<Equation.Assignment> assignments, boolean positive) {
        this.positive = positive;
        formulas = new ArrayList<>(List.of(Formula.parse(option, "1")));
        for (Equation.Assignment assignment : Equation.Assignment.byPrecedence(assignments)) {
            String name = assignment.group();
            if (name == null) {
                formulas.set(0, assignment.formula());
                continue;
            }
            List<Group> groups = domain.groups(name).stream()
                    .filter(group -> group.cells().length > 0)
                    .toList();
            if (groups.isEmpty()) {
                throw new InputException(
                        option + " needs a group of cells, but '" + name + "' has only boundary nodes.");
            }
            materials = materials.length == 0 ? new int[domain.cellCount()] : materials;
            groups.forEach(group -> Arrays.stream(group.cells()).forEach(cell -> materials[cell] = formulas.size()));
            formulas.add(assignment.formula());
        }
    }

    private Piecewise(Piecewise whole, int[] materials) {
        this.formulas = whole.formulas;
        this.positive = whole.positive;
        this.materials = materials;
    }

    boolean isConstant() {
        return materials.length == 0 && formulas.get(0).isConstant();
    }

    /** Whether it has the same value at a node in all the cells around that node. */
    boolean isNodal(Domain domain) {
        return isConstant()
                || (materials.length == 0 && domain.fields().stream().allMatch(field -> field.atCells().length == 0));
    }

    double at(int cell, double[] point) {
        Formula formula = formulas.get(materials.length == 0 ? 0 : materials[cell]);
        double value = formula.finiteAt(point);
        if (positive && value <= 0) {
            throw formula.invalid(value, point, "it must be positive, or the energy is not strictly convex");
        }
        return value;
    }

    /** Its value at the centre of each cell, for one thread. */
    IntToDoubleFunction atCentres(Domain domain) {
        int[] corners = new int[domain.dimension() + 1];
        double[] point = domain.point();
        double[] scratch = domain.point();
        IntToDoubleFunction values = cell -> {
            domain.centre(cell, point, corners, scratch);
            return at(cell, point);
        };
        if (!isConstant() || domain.cellCount() == 0) {
            return values;
        }
        double uniform = values.applyAsDouble(0);
        return cell -> uniform;
    }

    /** The restriction to some cells. */
    Piecewise restrictedTo(int[] cells) {
        return new Piecewise(
                this,
                materials.length == 0
                        ? materials
                        : Arrays.stream(cells).map(cell -> materials[cell]).toArray());
    }
}
