package io.schwarz.internal.job.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.schwarz.internal.job.LocalSpark;
import io.schwarz.internal.partitioners.subdomain.Placement;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.runtime.Scope;
import io.schwarz.internal.solvers.runtime.Threads;
import io.schwarz.internal.solvers.runtime.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What the runtime promises, on threads and on Spark. */
class WorkersContractTest {
    private static JavaSparkContext context;

    enum Kind {
        THREADS,
        SPARK;

        Workers open() {
            return this == THREADS ? new Threads(2) : new SparkWorkers(context);
        }
    }

    @BeforeAll
    static void startSpark() {
        context = new JavaSparkContext(
                LocalSpark.settings().set("spark.serializer", "org.apache.spark.serializer.KryoSerializer"));
    }

    @AfterAll
    static void stopSpark() {
        context.stop();
    }

    private static Parts<String> names(Workers workers, int count) {
        return workers.of(IntStream.range(0, count).boxed().toList()).map(k -> "p" + k);
    }

    @ParameterizedTest
    @EnumSource
    void mapsZipsAndBroadcastsKeepTheOrderAndLeaveNothingBehind(Kind kind) {
        try (Workers workers = kind.open()) {
            Parts<String> names = workers.cache(names(workers, 3), "names", false);
            Workers.Sent<String> mark = workers.broadcast("!");
            Scope<Parts<?>> scope = workers.scope();
            Parts<String> first =
                    workers.hold(names.zip(List.<Parts<String>>of(), (p, name, none) -> name + mark.value() + p));
            Parts<String> second = workers.sharing(List.of(new double[] {5, 6, 7}), sent -> {
                Parts<String> held = workers.hold(names.zip(
                        List.of(first, names),
                        (p, name, others) -> others + "" + sent.get(0).value()[p]));
                held.collect(value -> true);
                return held;
            });
            scope.keepOnly(List.of(second));
            assertEquals(List.of("[p0!0, p0]5.0", "[p2!2, p2]7.0"), second.collect(List.of(0, 2), value -> value));
            assertEquals(kind == Kind.SPARK ? 2 : 0, context.getPersistentRDDs().size());
        }
        assertEquals(Map.of(), context.getPersistentRDDs());
    }

    @ParameterizedTest
    @EnumSource
    void messagesArriveInTheOrderOfTheirSenders(Kind kind) {
        try (Workers workers = kind.open()) {
            assertEquals(
                    List.of("[p0, p2, p4]", "[p1, p3]", "[]", "[p0, p1, p2, p3, p4]"),
                    names(workers, 5)
                            .exchange(4, (p, name) -> Map.of(p % 2, name, 3, name))
                            .collect(Object::toString));
        }
    }

    /** Joining text is not commutative, so it shows the order. */
    @ParameterizedTest
    @EnumSource
    void largeSumsGoUpATreeInOrderAndSmallOnesStraightToTheDriver(Kind kind) {
        try (Workers workers = kind.open()) {
            Parts<String> names = names(workers, Parts.FAN + 3);
            List<String> all = names.sums(name -> name, terms -> String.join("", terms), 8, 0);
            List<String> few = names.sums(name -> name, terms -> String.join("", terms), Parts.THROUGH_DRIVER, 0);
            List<String> shallow = names.sums(name -> name, terms -> String.join("", terms), Parts.THROUGH_DRIVER, 2);
            List<String> deep = names.sums(name -> name, terms -> String.join("", terms), Parts.THROUGH_DRIVER, 3);
            assertEquals(List.of(6, 3), List.of(shallow.size(), deep.size()));
            assertEquals(String.join("", all), String.join("", deep));
            assertEquals(List.of(Parts.FAN + 3, 2), List.of(all.size(), few.size()));
            assertEquals(String.join("", all), String.join("", few));
        }
    }

    @ParameterizedTest
    @EnumSource
    void groupsThatAreCachedByColourKeepTheirKeysAndOrder(Kind kind) {
        try (Workers workers = kind.open()) {
            Parts<LinkedHashMap<Placement.Key, String>> groups = workers.of(List.of(0, 2))
                    .map(first -> {
                        LinkedHashMap<Placement.Key, String> own = new LinkedHashMap<>();
                        own.put(new Placement.Key(1, first + 1), "odd");
                        own.put(new Placement.Key(0, first), "even");
                        return own;
                    });
            assertEquals(
                    List.of(
                            "{colour 1 from subdomain 1=odd, colour 0 from subdomain 0=even}",
                            "{colour 1 from subdomain 3=odd, colour 0 from subdomain 2=even}"),
                    workers.cacheByColour(
                                    groups,
                                    Placement.byColour(new int[] {0, 1, 0, 1}, 2),
                                    "groups",
                                    byKey -> "" + byKey)
                            .collect(text -> text));
        }
        assertEquals(Map.of(), context.getPersistentRDDs());
    }
}
