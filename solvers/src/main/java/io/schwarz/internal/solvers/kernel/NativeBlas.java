package io.schwarz.internal.solvers.kernel;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.blas.NativeBLAS;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A tuned native BLAS through netlib. It is looked for only when a product is large enough for it to win. */
final class NativeBlas {
    private static final Pattern TUNED = Pattern.compile("openblas|mkl|blis|flexiblas|armpl");
    private static volatile boolean used;

    private NativeBlas() {}

    private static final class Loaded {
        static final @Nullable BLAS INSTANCE = load();
    }

    /** Does the work of {@link Kernels#gram}, if there is a library. */
    static boolean gram(double[] a, int first, int stride, int rows, int columns, int depth, double[] out) {
        BLAS blas = Loaded.INSTANCE;
        // netlib wants whole columns to lie within the array.
        if (blas == null || first + (long) depth * stride > a.length) {
            return false;
        }
        blas.dgemm(
                "N", "T", rows, columns, depth, 1, a, first, stride, a, first, stride, 0, out, 0, Kernels.padded(rows));
        used = true;
        return true;
    }

    /** The native library, or else netlib's own Java code. */
    static BLAS orJava() {
        BLAS blas = Loaded.INSTANCE;
        used |= blas != null;
        return blas != null ? blas : JavaBLAS.getInstance();
    }

    static boolean wasUsed() {
        return used;
    }

    private static @Nullable BLAS load() {
        // netlib's own loader logs a warning where there is no library, which is no fault here.
        java.util.logging.Logger logger = java.util.logging.Logger.getLogger("dev.ludovic.netlib.blas.InstanceBuilder");
        java.util.logging.Level level = logger.getLevel();
        logger.setLevel(java.util.logging.Level.OFF);
        try {
            BLAS blas = NativeBLAS.getInstance();
            // The reference BLAS, which many systems have, is slower than Java.
            Path maps = Path.of("/proc/self/maps");
            return !Files.exists(maps)
                            || TUNED.matcher(Files.readString(maps, StandardCharsets.ISO_8859_1))
                                    .find()
                    ? blas
                    : null;
        } catch (IOException | RuntimeException | LinkageError e) {
            return null;
        } finally {
            logger.setLevel(level);
        }
    }
}
