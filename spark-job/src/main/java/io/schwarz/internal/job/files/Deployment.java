package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How this process was started: by a user, or in a container of YARN or Kubernetes. A container's local files are
 * deleted with it, and its manager takes any exit code but 0 for a crash.
 */
public record Deployment(Map<String, String> properties, Map<String, String> environment) {
    private static final Pattern MOUNT =
            Pattern.compile("spark\\.kubernetes\\.driver\\.volumes\\.(?!emptyDir\\.).*\\.mount\\.path");

    public static Deployment current() {
        Properties all = System.getProperties();
        return new Deployment(
                all.stringPropertyNames().stream()
                        .collect(Collectors.toMap(name -> name, name -> all.getProperty(name, ""))),
                System.getenv());
    }

    private boolean isClusterMode() {
        return "cluster".equals(properties.get("spark.submit.deployMode"));
    }

    /** Whether it is YARN's application master, which must start a context within 100 s whatever it does. */
    public boolean isApplicationMaster() {
        return isYarn() && isClusterMode();
    }

    public boolean isYarn() {
        return "yarn".equals(properties.get("spark.master"));
    }

    private boolean isPod() {
        return "true".equals(properties.get("spark.kubernetes.submitInDriver"));
    }

    public boolean isContainer() {
        return isApplicationMaster() || isPod();
    }

    /** Whether a cluster collects its log. */
    public boolean isLogCollected() {
        return isYarn() || isPod() || isClusterMode();
    }

    /** The id that all attempts of the application have, or null if there is only one. */
    @Nullable
    String application() {
        return isApplicationMaster() ? properties.get("spark.yarn.app.id") : null;
    }

    /** Refuses a place that would not outlive the application. */
    public void requireLasting(Location place, String argument) {
        if (isContainer() && place instanceof LocalFile local && !lasts(local.path())) {
            throw new InputException(
                    place + " would be deleted with the driver's container, and the result with it. Give " + argument
                            + " on a file system that lasts, such as hdfs:///runs/first or s3a://BUCKET/runs/first.");
        }
    }

    private boolean lasts(Path path) {
        Path whole = path.toAbsolutePath().normalize();
        return isPod()
                ? properties.entrySet().stream()
                        .anyMatch(
                                entry -> MOUNT.matcher(entry.getKey()).matches() && whole.startsWith(entry.getValue()))
                : path.isAbsolute()
                        && Stream.of(environment.getOrDefault("LOCAL_DIRS", "").split(","))
                                .filter(folder -> !folder.isEmpty())
                                .noneMatch(whole::startsWith);
    }

    /** Warns of a local path on YARN, since the user did not choose the machine that it is on. */
    public List<String> warnings(Location folder) {
        return isApplicationMaster() && folder instanceof LocalFile
                ? List.of(folder + " is on the host " + environment.getOrDefault("NM_HOST", "of the driver")
                        + " alone, unless that path is shared.")
                : List.of();
    }
}
