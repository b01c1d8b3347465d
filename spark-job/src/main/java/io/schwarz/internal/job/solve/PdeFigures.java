package io.schwarz.internal.job.solve;

import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.mesh.Domain;
import io.schwarz.internal.datasets.mesh.Grid;
import io.schwarz.internal.datasets.picture.ClassPicture;
import io.schwarz.internal.datasets.picture.FieldPicture;
import io.schwarz.internal.datasets.picture.Section;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.problem.Splitting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pictures of a solution: the field, where it touches an obstacle, and the subdomains. */
final class PdeFigures<V> {
    private static final int[] CONTACT = {0x2a78d6, 0xd9dde3, 0xe34948};
    private static final int[] COLOURS = {
        0x5598e7, 0xf2b544, 0x4cc29a, 0xec7f7e, 0x9085e9, 0xa5d6f2, 0xb7cf62, 0xe9a8cf, 0x2f6690, 0xb9805a, 0x8a949e,
        0xf5e08a
    };

    private final Engine<?, V> engine;
    private final V u;
    private final Domain domain;
    private final String place;
    private final Section fine;
    private final double @Nullable [] whole;

    /** The domain is numbered as the vector is. The driver may have the whole vector already. */
    PdeFigures(Engine<?, V> engine, V u, double @Nullable [] whole, Domain domain) {
        this.whole = whole;
        this.fine = Section.of(domain, 520);
        this.engine = engine;
        this.u = u;
        this.domain = domain;
        this.place = domain.dimension() == 2 ? "." : ", on a cut at half the height.";
    }

    /** The PNG of u with its colour bar. */
    byte[] solution() {
        double level = engine.splitting().problem().scaling().level();
        double[] values =
                Arrays.stream(at(fine.nodes())).map(value -> level + value).toArray();
        return Artifact.bytes(out -> FieldPicture.write(fine.triangles(), fine.interpolated(values), out));
    }

    List<Figure> all(byte[] solution) {
        Section section = domain instanceof Grid ? Section.of(domain, 320) : fine;
        Splitting splitting = engine.splitting();
        List<Figure> figures = new ArrayList<>(
                List.of(Figure.picture("Solution", "The minimiser u" + place, out -> out.write(solution))));
        if (splitting.problem().isBounded()) {
            double[] values = at(section.nodes());
            double largest = Contact.largest(values);
            double[] contact = IntStream.range(0, values.length)
                    .mapToDouble(i ->
                            Contact.of(splitting.problem(), section.nodes()[i], new double[] {values[i]}, largest)[0])
                    .toArray();
            figures.add(Figure.picture(
                    "Contact set",
                    "u lies on the lower obstacle where blue, and on the upper where red" + place,
                    out -> ClassPicture.write(
                            section.triangles(), section.nearest(contact), side -> CONTACT[side + 1], out)));
        }
        double[] colours = Arrays.stream(section.nodes())
                .mapToDouble(node -> splitting.colours()[splitting.cores().of(node)])
                .toArray();
        figures.add(Figure.picture(
                "Subdomains",
                Numbers.count(splitting.subdomains(), "subdomain") + " in "
                        + Numbers.count(splitting.colourCount(), "colour") + ", without their overlap" + place,
                out -> ClassPicture.write(
                        section.triangles(),
                        section.nearest(colours),
                        colour -> COLOURS[colour % COLOURS.length],
                        out)));
        return figures;
    }

    /** The entries of u at some nodes, which are in ascending order. */
    private double[] at(int[] nodes) {
        if (whole != null) {
            return Dense.pick(whole, nodes);
        }
        return engine
                .collect(
                        List.of(u),
                        (block, in) -> Arrays.stream(nodes)
                                .filter(node -> node >= block.from() && node < block.to())
                                .mapToDouble(node -> in.get(0)[node - block.from()])
                                .toArray())
                .stream()
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }
}
