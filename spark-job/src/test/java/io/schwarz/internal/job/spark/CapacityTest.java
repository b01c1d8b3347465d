package io.schwarz.internal.job.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityTest {
    @ParameterizedTest
    @CsvSource({
        "yarn, executor.instances=5 executor.cores=4, 20",
        "yarn, executor.cores=4 task.cpus=2, 4",
        "yarn, dynamicAllocation.enabled=true dynamicAllocation.maxExecutors=10 executor.cores=3, 30",
        "k8s://a, dynamicAllocation.enabled=true dynamicAllocation.minExecutors=1, 8",
        "yarn, dynamicAllocation.enabled=true executor.instances=50 executor.cores=4, 200",
        "spark://a, cores.max=12, 12",
        "spark://a, executor.cores=4, 0",
        "yarn, default.parallelism=7 executor.instances=50, 7"
    })
    void theCoresFollowWhatWasAskedFor(String master, String settings, int cores) {
        SparkConf conf = new SparkConf(false).setMaster(master);
        Stream.of(settings.split(" "))
                .forEach(setting -> conf.set("spark." + setting.split("=")[0], setting.split("=")[1]));
        assertEquals(cores, Capacity.asked(conf).orElse(0));
    }
}
