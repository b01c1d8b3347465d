package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.schwarz.internal.datasets.image.Image;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Reads files that others wrote, and compares with the values in the expected.csv beside them. */
@EnabledIfEnvironmentVariable(named = "SCHWARZ_PUBLIC_FILES", matches = ".+")
class PublicFilesTest {
    private static Path file(String name) {
        return Path.of(System.getenv("SCHWARZ_PUBLIC_FILES"), name);
    }

    private static Stream<Arguments> expected(String kind, String... properties) throws IOException {
        return Files.readAllLines(file("expected.csv")).stream()
                .map(line -> line.split(","))
                .filter(row -> row[0].startsWith(kind) && List.of(properties).contains(row[1]))
                .map(row -> Arguments.of(
                        row[0],
                        row[1],
                        Double.valueOf(row[2].replace("yes", "1").replace("no", "0"))));
    }

    static Stream<Arguments> meshFacts() throws IOException {
        // The volume of prisms with warped sides changes when they are split.
        return expected("meshes", "dimension", "nodes", "cells", "area", "volume")
                .filter(row -> !(row.get()[0].toString().contains("hybrid_3d") && row.get()[1].equals("volume")));
    }

    static Stream<Arguments> tables() throws IOException {
        return expected("tables", "rows", "features", "classes", "rows_with_missing")
                .map(Arguments::get)
                .collect(Collectors.groupingBy(row -> row[0], Collectors.toMap(row -> row[1], row -> row[2])))
                .entrySet()
                .stream()
                .map(table -> Arguments.of(table.getKey(), table.getValue()));
    }

    @ParameterizedTest
    @MethodSource("tables")
    void inspectAgreesOnTables(String name, Map<String, Double> facts) throws IOException {
        JsonNode table = Invocation.of(name.contains("penguins") ? "inspect --label species" : "inspect", file(name))
                .json();
        facts.forEach(
                (property, value) -> assertEquals(value, table.get(property).asDouble(), property));
    }

    static Stream<Arguments> energies() throws IOException {
        return expected("meshes", "poisson_energy");
    }

    @ParameterizedTest
    @MethodSource("meshFacts")
    void inspectAgrees(String name, String property, double value) throws IOException {
        assertEquals(
                value, Invocation.of("inspect", file(name)).json().get(property).asDouble(), 1e-10 * value);
    }

    @ParameterizedTest
    @MethodSource("energies")
    void poissonReachesTheEnergy(String name, String property, double value, @TempDir Path folder) throws IOException {
        for (String options : List.of("--method auto", "--method momentum --subdomains 4")) {
            Invocation.of("solve poisson --engine threads --overwrite", options, "--mesh", file(name), "--out", folder)
                    .succeeds();
            assertEquals(
                    value, Invocation.summary(folder).get("objective").asDouble(), 1e-9 * Math.abs(value), property);
        }
    }

    static Stream<Arguments> matrixAndNetworkFacts() throws IOException {
        return Stream.concat(
                        expected("matrices", "rows", "columns", "entries", "symmetric", "positive_definite"),
                        expected("networks", "nodes", "arcs"))
                .filter(row -> !row.get()[0].toString().contains("hermitian"));
    }

    @ParameterizedTest
    @MethodSource("matrixAndNetworkFacts")
    void inspectAgreesOnMatricesAndNetworks(String name, String property, double value) throws IOException {
        assertEquals(
                value, Invocation.of("inspect", file(name)).json().get(property).asDouble());
    }

    static Stream<Arguments> minima() throws IOException {
        return expected("", "quadratic_minimum", "min_cost");
    }

    @ParameterizedTest
    @MethodSource("minima")
    void programsReachTheirMinima(String name, String property, double value, @TempDir Path folder) throws IOException {
        for (boolean split : new boolean[] {false, true}) {
            String options = split
                    ? "--subdomains "
                            + Math.min(
                                    16,
                                    Invocation.summary(folder).get("unknowns").asInt() / 3)
                    : "--method auto";
            Invocation.of(
                            property.equals("min_cost") ? "flow" : "qp",
                            file(name),
                            options,
                            "--engine threads --overwrite --out",
                            folder)
                    .succeeds();
            JsonNode summary = Invocation.summary(folder);
            assertEquals(
                    value,
                    summary.get("objective").asDouble(),
                    (property.equals("min_cost") ? 1e-8 : 1e-9) * Math.abs(value));
            assertTrue(summary.get("violation").asDouble() < 1e-9);
        }
    }

    static Stream<Arguments> imageFacts() throws IOException {
        return expected("images", "height", "width", "channels", "bits", "mean", "mean_top_left");
    }

    @ParameterizedTest
    @MethodSource("imageFacts")
    void inspectAgreesOnImages(String name, String property, double value) throws IOException {
        assertEquals(
                value,
                Invocation.of("inspect", file(name)).json().get(property).asDouble(),
                name.endsWith(".jpg") ? 0.002 : 1e-10);
    }

    static Stream<Object> images() throws IOException {
        return expected("images", "height").map(row -> row.get()[0]);
    }

    @ParameterizedTest
    @MethodSource("images")
    void weightZeroReturnsTheImageUnchanged(String name, @TempDir Path folder) throws IOException {
        Invocation.of("denoise --weight 0 --engine threads", file(name), "--out", folder)
                .succeeds();
        Image before = DenoiseCommandTest.read(file(name));
        Image after = DenoiseCommandTest.read(
                folder.resolve(Invocation.summary(folder).get("result").asText()));
        assertEquals(before.layout().channels(), after.layout().channels());
        assertArrayEquals(DenoiseCommandTest.values(before), DenoiseCommandTest.values(after));
    }
}
