package io.schwarz.internal.job.table;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.job.files.Artifact;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A stage of stock Spark as it is saved, in the layout of Spark 3.5, which later versions read too.
 *
 * @param type its class, below {@code org.apache.spark.ml}
 * @param data writes its Parquet file, if it has one
 */
record StockStage(String type, String uid, Map<String, Object> params, Artifact.@Nullable Content data) {
    static final ObjectMapper JSON = new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);

    static StockStage query(String uid, String statement) {
        return new StockStage("feature.SQLTransformer", uid, Map.of("statement", statement), null);
    }

    /** It joins numbers and vectors into one vector. A null is an {@code error}, or with {@code keep} a NaN. */
    static StockStage assembler(List<String> inputs, String output, String handleInvalid) {
        return new StockStage(
                "feature.VectorAssembler",
                "vecAssembler_" + output,
                Map.of("inputCols", inputs, "outputCol", output, "handleInvalid", handleInvalid),
                null);
    }

    void save(Location folder) throws IOException {
        Map<String, Object> metadata = Map.of(
                "class",
                "org.apache.spark.ml." + type,
                "timestamp",
                System.currentTimeMillis(),
                "sparkVersion",
                "3.5.0",
                "uid",
                uid,
                "paramMap",
                params,
                "defaultParamMap",
                Map.of());
        save(
                folder.child("metadata"),
                "part-00000",
                out -> out.write((JSON.writeValueAsString(metadata) + "\n").getBytes(StandardCharsets.UTF_8)));
        if (data != null) {
            save(folder.child("data"), "part-00000.parquet", data);
        }
    }

    private static void save(Location folder, String name, Artifact.Content content) throws IOException {
        folder.makeFolder();
        Artifact.write(folder.child(name), content);
        folder.child("_SUCCESS").create().close();
    }
}
