package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.LocalFile;
import io.schwarz.internal.datasets.io.Location;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How this process was started: by a user, or in a container of YARN or Kubernetes. A container's local files are
 * deleted with it, and its manager takes any exit code but 0 for a crash.
 */
public record Deployment(Map<String, String> properties, Map<String, String> environment) {
    private static final Pattern MOUNT =
            Pattern.compile("spark\\.kubernetes\\.driver\\.volumes\\.(?!emptyDir\\.).*\\.mount\\.path");

    /** The setting by which a user says that some local folders outlive the container. */
    private static final String LASTING = "spark.schwarz.lastingPaths";

    public static Deployment current() {
        return current(Map.of());
    }

    /** With some settings that were given after the jar. */
    public static Deployment current(Map<String, String> settings) {
        Properties system = System.getProperties();
        Map<String, String> all = new HashMap<>();
        system.stringPropertyNames().forEach(name -> all.put(name, system.getProperty(name, "")));
        Optional.ofNullable(settings.get(LASTING)).ifPresent(paths -> all.put(LASTING, paths));
        return new Deployment(all, System.getenv());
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
        if (isContainer() && place instanceof LocalFile local && !lasts(local.path()) && !mayBeMounted(local.path())) {
            throw new InputException(
                    place + " would be deleted with the driver's container, and the result with it. Give " + argument
                            + " on a file system that lasts, such as hdfs:///runs/first or s3a://BUCKET/runs/first. If it is on a volume that lasts, name that with --conf "
                            + LASTING + "=FOLDER.");
        }
    }

    /** A pod template may mount volumes, but the driver is not shown the template. */
    private boolean mayBeMounted(Path path) {
        return isPod() && path.isAbsolute() && properties.containsKey("spark.kubernetes.driver.podTemplateFile");
    }

    private boolean lasts(Path path) {
        Path whole = path.toAbsolutePath().normalize();
        if (Stream.of(properties.getOrDefault(LASTING, "").split(","))
                .anyMatch(folder -> !folder.isBlank() && whole.startsWith(folder.strip()))) {
            return true;
        }
        return isPod()
                ? properties.entrySet().stream()
                        .anyMatch(
                                entry -> MOUNT.matcher(entry.getKey()).matches() && whole.startsWith(entry.getValue()))
                : path.isAbsolute()
                        && Stream.of(environment.getOrDefault("LOCAL_DIRS", "").split(","))
                                .filter(folder -> !folder.isEmpty())
                                .noneMatch(whole::startsWith);
    }

    /** Warns of a local path that may not be on a volume, or is on a machine that the user did not choose. */
    public List<String> warnings(Location folder) {
        if (folder instanceof LocalFile local && mayBeMounted(local.path()) && !lasts(local.path())) {
            return List.of(folder
                    + " is lost with the driver's pod, unless the pod template mounts a volume there. If it does, say so with --conf "
                    + LASTING + "=FOLDER.");
        }
        return isApplicationMaster() && folder instanceof LocalFile
                ? List.of(folder + " is on the host " + environment.getOrDefault("NM_HOST", "of the driver")
                        + " alone, unless that path is shared.")
                : List.of();
    }
}
