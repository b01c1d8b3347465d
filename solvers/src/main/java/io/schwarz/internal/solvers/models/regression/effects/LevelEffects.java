package io.schwarz.internal.solvers.models.regression.effects;

import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The effects of some levels of one factor, with their keys and the rows that each was fitted to. */
public record LevelEffects(long[] keys, double[] effects, long[] rows) implements Serializable {
    /**
     * For each partition, the effects of each factor's levels that {@link Factors#partition} puts there. The effects of several fixed factors
     * are not unique, so each but the first is given a mean of 0 over the rows. The first takes up the rest, and the {@code constant}.
     */
    static Parts<LevelEffects[]> of(Design design, Coefficients u, double constant) {
        LevelIndex index = design.index();
        double[] counts = design.census().counts();
        double ofGroups = design.panels()
                .sum(
                        in -> new double[] {
                            IntStream.range(0, in.panel().groups())
                                    .mapToDouble(g -> in.held(0)[g] * size(in.panel(), g))
                                    .sum()
                        },
                        1,
                        List.of(),
                        List.of(u.groups()))[0];
        double[] shifts = new double[index.factors().count()];
        for (int f = 1; f < index.factors().fixed(); f++) {
            shifts[f] = -(f == index.largest()
                            ? ofGroups
                            : index.places(f)
                                    .mapToDouble(level -> counts[level] * u.rest()[level])
                                    .sum())
                    / design.census().rows();
        }
        shifts[0] = constant - Arrays.stream(shifts).sum();
        Workers.Sent<long[]> keys = design.panels().workers.broadcast(design.panels().keys);
        int partitions = design.panels().partitions();
        return design.panels()
                .cache(
                        in -> IntStream.range(0, shifts.length)
                                .mapToObj(f -> {
                                    Panel panel = in.panel();
                                    if (f == index.largest()) {
                                        return new LevelEffects(
                                                panel.keys(),
                                                Arrays.stream(in.held(0))
                                                        .map(effect -> effect + shifts[f])
                                                        .toArray(),
                                                IntStream.range(0, panel.groups())
                                                        .mapToLong(g -> size(panel, g))
                                                        .toArray());
                                    }
                                    double[] rows = in.shared().get(1);
                                    int[] own = index.places(f)
                                            .filter(level -> rows[level] > 0
                                                    && Factors.partition(keys.value()[level], partitions)
                                                            == in.partition())
                                            .toArray();
                                    return new LevelEffects(
                                            Arrays.stream(own)
                                                    .mapToLong(level -> keys.value()[level])
                                                    .toArray(),
                                            Arrays.stream(own)
                                                    .mapToDouble(
                                                            level -> in.shared().get(0)[level] + shifts[f])
                                                    .toArray(),
                                            Arrays.stream(own)
                                                    .mapToLong(level -> (long) rows[level])
                                                    .toArray());
                                })
                                .toArray(LevelEffects[]::new),
                        "effects",
                        List.of(u.rest(), counts),
                        List.of(u.groups()));
    }

    private static int size(Panel panel, int group) {
        return panel.start()[group + 1] - panel.start()[group];
    }
}
