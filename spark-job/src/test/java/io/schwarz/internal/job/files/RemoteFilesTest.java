package io.schwarz.internal.job.files;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.job.table.TableModel;
import io.schwarz.internal.solvers.schwarz.engine.VectorStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RemoteFilesTest {
    @TempDir
    Path folder;

    private Location remote(String name) {
        return Locations.of("awkward://" + folder.resolve(name), AwkwardStore.SETTINGS);
    }

    private static List<Artifact> result(String text) {
        TableModel model = new TableModel(
                new Encoding(
                        Encoding.FORMAT,
                        text,
                        List.of("a", "b"),
                        false,
                        List.of(),
                        List.of(),
                        false,
                        List.of(),
                        null,
                        null,
                        null,
                        ModelTerms.NONE),
                1,
                new double[1]);
        return List.of(model.folder(), Json.file(RunFolder.SUMMARY, Map::of));
    }

    @AfterEach
    void mendTheStore() {
        AwkwardStore.RENAMES.set(Integer.MAX_VALUE);
    }

    @Tag("slow")
    @Test
    void aResultThatIsCutOffAtAnyRenameIsAbsentAndMayBeMadeAgain() throws IOException {
        int renames = 0;
        for (boolean whole = false; !whole; renames += 4) {
            Location out = remote("run" + renames);
            RunFolder run = RunFolder.at(out, false, false);
            run.prepare(List.of());
            run.close();
            AwkwardStore.RENAMES.set(renames);
            try {
                run.publish(result("first"));
                whole = true;
            } catch (IOException cutOff) {
                for (Location given : List.of(out, out.child("model"))) {
                    assertTrue(assertThrows(InputException.class, () -> TableModel.read(given))
                            .getMessage()
                            .contains("cut off"));
                }
                mendTheStore();
                RunFolder.at(out, false, false).publish(result("second"));
            }
            assertEquals(
                    whole ? "first" : "second", TableModel.read(out).encoding().label());
            assertThrows(InputException.class, () -> RunFolder.at(out, false, false));
        }
        assertTrue(renames > 8);
    }

    @Test
    void aFileThatIsWrittenAgainIsNeverGone() throws IOException {
        Location out = remote("");
        AwkwardStore.DELETED.clear();
        for (int attempt = 0; attempt < 2; attempt++) {
            TaskFile.complete(out, List.of(TaskFile.write(Locations.address(out), "piece", bytes -> bytes.write(7))));
            String text = "page " + attempt;
            RunFolder.at(out, true, false).add(Artifact.text("page", () -> text));
        }
        assertFalse(AwkwardStore.DELETED.contains("piece") || AwkwardStore.DELETED.contains("page"));
        assertEquals("page 1", Files.readString(folder.resolve("page")));
        assertEquals(Set.of("piece", "page"), Set.copyOf(out.list()));
    }

    @Test
    void whatATaskCannotWriteIsWrittenByTheDriverAndWhatIsLostIsNoticed() throws IOException {
        TaskFile unseen = TaskFile.write(
                Locations.address(new LocalFile(folder.resolve("elsewhere"))), "piece", bytes -> bytes.write(7));
        TaskFile.complete(new LocalFile(folder), List.of(unseen));
        assertArrayEquals(new byte[] {7}, Files.readAllBytes(folder.resolve("piece")));
        assertThrows(
                IOException.class,
                () -> TaskFile.complete(new LocalFile(folder), List.of(new TaskFile("lost", 1, null))));
    }

    @Test
    void rangesAreSoughtAndEveryMemberOfAGzipFileIsRead() throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve("packed"))) {
            for (int member = 0; member < 2000; member++) {
                GZIPOutputStream zip = new GZIPOutputStream(out);
                zip.write(("line " + member + "\n").getBytes(StandardCharsets.UTF_8));
                zip.finish();
            }
        }
        try (InputStream in = Decoding.open(remote("packed"))) {
            assertEquals(2000, Decoding.text(in.readAllBytes()).lines().count());
        }
        AwkwardStore.READ.set(0);
        try (InputStream in = remote("packed").open(50_000, 50_010)) {
            assertArrayEquals(
                    Arrays.copyOfRange(Files.readAllBytes(folder.resolve("packed")), 50_000, 50_010),
                    in.readNBytes(10));
        }
        assertEquals(10, AwkwardStore.READ.get());
    }

    @Test
    void missingForbiddenAndDamagedAreToldApart() throws IOException {
        FolderVectorStore shelf = new FolderVectorStore(Locations.address(remote("")));
        List<VectorStore.Part> parts = shelf.put(0, new double[3]);
        Path file = folder.resolve(parts.get(0).file());
        Supplier<String> message = () ->
                assertThrows(InputException.class, () -> shelf.get(parts, 0, 3)).getMessage();
        Files.write(file, new byte[5]);
        assertTrue(message.get().contains("is damaged"));
        Files.delete(file);
        assertTrue(message.get().contains("lacks"));
        Files.createFile(Path.of(file + ".forbidden"));
        assertTrue(message.get().endsWith("permission denied."), message.get());
    }

    @Test
    void anAddressCarriesTheDriversSettingsAndItsWholePath() throws IOException {
        System.setProperty("spark.hadoop.fs.carried.impl", AwkwardStore.class.getName());
        byte[] sent;
        try {
            sent = SerializationUtils.serialize(Locations.address(
                    Locations.of("carried://" + folder, Map.of("spark.hadoop.fs.carried.impl.disable.cache", "true"))));
        } finally {
            System.clearProperty("spark.hadoop.fs.carried.impl");
        }
        assertEquals(
                "carried",
                ((HadoopFile) SerializationUtils.<Address>deserialize(sent).location())
                        .path()
                        .toUri()
                        .getScheme());
        assertEquals(
                Path.of("a b%20").toAbsolutePath().toString(),
                SerializationUtils.clone(Locations.address(Locations.of("a b%20", Map.of())))
                        .location()
                        .toString());
    }

    @ParameterizedTest
    @CsvSource({
        "spark.submit.deployMode=cluster, runs/a, false",
        "spark.submit.deployMode=cluster, /yarn/b/app/c, false",
        "spark.submit.deployMode=cluster, /shared/a, true",
        "spark.submit.deployMode=client, runs/a, true",
        "spark.kubernetes.submitInDriver=true, /shared/a, false",
        "spark.kubernetes.submitInDriver=true, /claim/a, true"
    })
    void aPlaceThatGoesWithTheContainerIsRefused(String setting, String path, boolean lasts) {
        Deployment deployment = new Deployment(
                Map.of(
                        "spark.master",
                        "yarn",
                        setting.split("=")[0],
                        setting.split("=")[1],
                        "spark.kubernetes.driver.volumes.nfs.x.mount.path",
                        "/claim"),
                Map.of("LOCAL_DIRS", "/yarn/a,/yarn/b"));
        Executable check = () -> deployment.requireLasting(new LocalFile(Path.of(path)), "--out");
        if (lasts) {
            assertDoesNotThrow(check);
        } else {
            assertThrows(InputException.class, check);
        }
    }
}
