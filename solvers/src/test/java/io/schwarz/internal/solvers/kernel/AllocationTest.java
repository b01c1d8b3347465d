package io.schwarz.internal.solvers.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import dev.ludovic.netlib.blas.JavaBLAS;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowBlockBuilder;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A SIMD kernel that allocates its vectors is slower than a plain loop. What the compiler does depends on the JVM's past, so this has its own. */
@Tag("slow")
class AllocationTest {
    @Test
    void noKernelAllocatesAfterMllibsBlasHasRun() throws IOException, InterruptedException {
        assumeTrue(VectorKernels.hasHardware());
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "-Xbatch",
                        "-cp",
                        System.getProperty("java.class.path"),
                        AllocationTest.class.getName())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        assertEquals("", new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
        assertEquals(0, process.waitFor());
    }

    /** Prints the names of the kernels that allocate. */
    public static void main(String[] arguments) {
        double[] x = new Random(1).doubles(4096).toArray();
        double[] out = new double[4096];
        for (int call = 0; call < 100_000; call++) {
            JavaBLAS.getInstance().daxpy(100, JavaBLAS.getInstance().ddot(100, x, 1, x, 1), x, 1, out, 1);
        }
        RowBlockBuilder builder = new RowBlockBuilder();
        for (int column = 0; column < 20; column++) {
            builder.add(5 * column, 0.5);
        }
        builder.endRow(0, 1, 0);
        RowBlock block = builder.build(100);
        Kernels kernels = VectorKernels.create();
        check("gram", () -> kernels.gram(x, 0, 16, 16, 16, 32, out));
        check("addRowTimes", () -> kernels.addRowTimes(block, 0, x, 16, out, 0));
        check("addScaled", () -> kernels.addScaled(0.5, x, 0, out, 0, 100));
        check("exp", () -> {
            Arrays.fill(out, -1);
            kernels.exp(out, 64);
        });
        int stride = 13 + Kernels.BAND_PADDING;
        check("factorBand", () -> {
            Arrays.fill(out, 0);
            for (int column = 12; column < 32; column++) {
                out[column * stride] = 4;
            }
            kernels.factorBand(out, 20, 12);
        });
    }

    private static void check(String name, Runnable kernel) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        for (int round = 0; round < 40; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int call = 0; call < 1000; call++) {
                kernel.run();
            }
            if (threads.getCurrentThreadAllocatedBytes() - before < 1000) {
                return;
            }
        }
        System.out.println(name);
    }
}
