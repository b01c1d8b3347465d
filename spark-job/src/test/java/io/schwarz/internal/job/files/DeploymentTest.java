package io.schwarz.internal.job.files;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DeploymentTest {
    private static final Location OUT = new LocalFile(Path.of("/mnt/runs/first"));

    private static Deployment pod(String setting, String value) {
        return new Deployment(Map.of("spark.kubernetes.submitInDriver", "true", setting, value), Map.of());
    }

    @Test
    void aPodMayWriteToAVolumeThatItsTemplateOrTheUserNames() {
        assertTrue(assertThrows(
                        InputException.class,
                        () -> pod("spark.schwarz.lastingPaths", "/data").requireLasting(OUT, "--out"))
                .getMessage()
                .contains("spark.schwarz.lastingPaths"));
        Deployment told = pod("spark.schwarz.lastingPaths", "/data,/mnt");
        told.requireLasting(OUT, "--out");
        assertEquals(List.of(), told.warnings(OUT));
        Deployment templated = pod("spark.kubernetes.driver.podTemplateFile", "pod.yaml");
        templated.requireLasting(OUT, "--out");
        assertEquals(1, templated.warnings(OUT).size());
    }
}
