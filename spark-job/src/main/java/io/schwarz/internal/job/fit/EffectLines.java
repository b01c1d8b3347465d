package io.schwarz.internal.job.fit;

import io.schwarz.internal.datasets.collect.Buckets;
import io.schwarz.internal.datasets.collect.Numbering;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.LevelNames;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.models.regression.effects.Factors;
import io.schwarz.internal.solvers.models.regression.effects.LevelEffects;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One factor's lines of effects.csv in one partition, in the order of their levels. Tasks make them.
 *
 * @param variant as in {@link LevelNames}
 */
record EffectLines(String[] levels, double[] effects, long[] rows, String[] variant) implements Serializable {
    /** A factor with up to so many levels is sorted as a whole, on the driver. */
    private static final int SORTED = 200_000;

    /** Shorter names first puts whole numbers, and names that end in them, in their natural order. */
    private static final Comparator<String> ORDER =
            Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

    /** Sends each name to the partition that has its level's effect. Both are on the same kind of workers. */
    static Parts<EffectLines[]> join(Parts<LevelNames[]> names, Parts<LevelEffects[]> effects) {
        int count = effects.count();
        Parts<ArrayList<LevelNames[]>> received = names.exchange(count, (source, own) -> {
            List<Buckets> targets = Arrays.stream(own)
                    .map(some -> Buckets.invert(
                            Arrays.stream(some.keys())
                                    .mapToInt(key -> Factors.partition(key, count))
                                    .toArray(),
                            1,
                            count))
                    .toList();
            return IntStream.range(0, count)
                    .boxed()
                    .collect(Collectors.toMap(
                            target -> target,
                            target -> IntStream.range(0, own.length)
                                    .mapToObj(f -> own[f].select(targets.get(f).get(target)))
                                    .toArray(LevelNames[]::new)));
        });
        return effects.<ArrayList<LevelNames[]>, EffectLines[]>zip(
                List.of(received),
                (partition, own, others) -> IntStream.range(0, own.length)
                        .mapToObj(f -> of(
                                own[f],
                                LevelNames.merged(others.get(0).stream()
                                        .map(some -> some[f])
                                        .toList())))
                        .toArray(EffectLines[]::new));
    }

    private static EffectLines of(LevelEffects effects, LevelNames names) {
        Numbering known = new Numbering(names.keys().length);
        Arrays.stream(names.keys()).forEach(known::add);
        return new EffectLines(
                Arrays.stream(effects.keys())
                        .mapToObj(key -> names.names()[known.find(key)])
                        .toArray(String[]::new),
                effects.effects(),
                effects.rows(),
                names.variant());
    }

    /** The file. Its text passes through the driver a partition at a time. */
    static Artifact file(Parts<EffectLines[]> parts, List<String> factors, long[] levels) {
        return new Artifact(TableModel.EFFECT_TABLE, out -> {
            out.write("factor,level,effect,rows\n".getBytes(StandardCharsets.UTF_8));
            for (int f = 0; f < factors.size(); f++) {
                int factor = f;
                String name = factors.get(f);
                if (levels[f] <= SORTED) {
                    out.write(text(name, parts.collect(own -> own[factor])));
                }
                for (int partition = 0; partition < parts.count() && levels[f] > SORTED; partition++) {
                    out.write(parts.collect(List.of(partition), own -> text(name, List.of(own[factor])))
                            .get(0));
                }
            }
        });
    }

    private static byte[] text(String factor, List<EffectLines> parts) {
        String start = Cells.escaped(factor) + ",";
        return parts.stream()
                .flatMap(part -> IntStream.range(0, part.levels.length)
                        .mapToObj(k -> Map.entry(
                                part.levels[k], "," + Numbers.exact(part.effects[k]) + "," + part.rows[k] + "\n")))
                .sorted(Map.Entry.comparingByKey(ORDER))
                .map(line -> start + Cells.escaped(line.getKey()) + line.getValue())
                .collect(Collectors.joining())
                .getBytes(StandardCharsets.UTF_8);
    }
}
