package io.schwarz.internal.solvers.pde;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.formula.Formula;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Group;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The coefficient a of each cell, by its material. */
final class Coefficient implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Formula> formulas;
    private int[] materials = {}; // each cell's formula, or empty where all have the first

    Coefficient(Domain domain, List<Equation.Assignment> assignments) {
        formulas = new ArrayList<>(List.of(Formula.parse("--coefficient", "1")));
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
                        "--coefficient needs a group of cells, but '" + name + "' has only boundary nodes.");
            }
            materials = materials.length == 0 ? new int[domain.cellCount()] : materials;
            groups.forEach(group -> Arrays.stream(group.cells()).forEach(cell -> materials[cell] = formulas.size()));
            formulas.add(assignment.formula());
        }
    }

    boolean isConstant() {
        return materials.length == 0 && formulas.get(0).isConstant();
    }

    double at(int cell, double[] centroid) {
        Formula formula = formulas.get(materials.length == 0 ? 0 : materials[cell]);
        double value = formula.finiteAt(centroid);
        if (value <= 0) {
            throw formula.invalid(value, centroid, "it must be positive, or the energy is not strictly convex");
        }
        return value;
    }

    /** The value in a cell of the domain. The two arrays are workspace. */
    double at(Domain domain, int cell, int[] corners, double[] xyz) {
        domain.corners(cell, corners);
        double x = 0;
        double y = 0;
        double z = 0;
        for (int corner : corners) {
            domain.position(corner, xyz);
            x += xyz[0];
            y += xyz[1];
            z += xyz[2];
        }
        xyz[0] = x / corners.length;
        xyz[1] = y / corners.length;
        xyz[2] = z / corners.length;
        return at(cell, xyz);
    }

    private Coefficient(List<Formula> formulas, int[] materials) {
        this.formulas = formulas;
        this.materials = materials;
    }

    /** On some cells. */
    Coefficient restrictedTo(int[] cells) {
        return new Coefficient(
                formulas,
                materials.length == 0
                        ? materials
                        : Arrays.stream(cells).map(cell -> materials[cell]).toArray());
    }
}
