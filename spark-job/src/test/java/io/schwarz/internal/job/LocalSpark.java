package io.schwarz.internal.job;

import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/** The Spark that tests start for themselves. */
public final class LocalSpark {
    private LocalSpark() {}

    public static SparkConf settings() {
        return new SparkConf()
                .setMaster("local[2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.broadcast.blockSize", "64k")
                .set("spark.broadcast.compress", "false")
                .set("spark.sql.shuffle.partitions", "2")
                .set("spark.sql.codegen.wholeStage", "false");
    }

    public static SparkSession session() {
        return SparkSession.builder().config(settings()).getOrCreate();
    }
}
