package io.schwarz.internal.job.table;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Lines;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.datasets.table.Encoding;
import io.schwarz.internal.datasets.table.ModelTerms;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.RunFolder;
import io.schwarz.internal.solvers.models.regression.effects.EffectTable;
import io.schwarz.internal.solvers.models.regression.effects.LevelEffects;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.FamilyName;
import io.schwarz.internal.solvers.models.regression.family.Multinomial;
import io.schwarz.internal.solvers.runtime.Background;
import io.schwarz.internal.solvers.runtime.Parts;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A model with the encoding of the table that it was fitted to.
 *
 * @param coefficients feature by feature, and the intercept last
 * @param effects those of a model that has been read. While it is fitted, they stay in the partitions.
 */
public record TableModel(Encoding encoding, int outputs, double[] coefficients, EffectTable effects)
        implements Serializable {
    public static final String FOLDER = "model";
    public static final String COEFFICIENT_TABLE = "coefficients.csv";
    public static final String EFFECT_TABLE = "effects.csv";

    private static final String ENCODING = "schwarz-encoding.json";
    private static final String CHECKSUM = "schwarz-checksum.txt";
    private static final String COEFFICIENTS = "schwarz-coefficients.bin";

    public TableModel(Encoding encoding, int outputs, double[] coefficients) {
        this(encoding, outputs, coefficients, EffectTable.NONE);
    }

    public Family family() {
        Encoding.Response response = encoding.response();
        return response != null
                ? FamilyName.named(response.family()).orElseThrow().family(0, encoding.link(), response.parameter())
                : outputs == 1 ? FamilyName.BINOMIAL.family(2, encoding.link(), null) : new Multinomial(outputs);
    }

    /** The margins of a model that predicts the training rows' mean, or their classes' shares. Format 1 lacks those: NaN. */
    public double[] baseline() {
        Encoding.Response response = encoding.response();
        List<Double> shares = encoding.shares();
        double[] means = new double[outputs];
        Arrays.setAll(
                means,
                k -> response != null
                        ? response.mean()
                        : shares.isEmpty() ? Double.NaN : shares.get(shares.size() - outputs + k));
        return family().intercepts(means);
    }

    /** The folder {@code model}: a stock PipelineModel, and beside it three files that are read without Spark SQL. Another
     * thread begins at once to encode the coefficients. */
    public Artifact folder() {
        CompletableFuture<byte[]> encoded =
                Background.start(() -> Artifact.bytes(out -> StockPipeline.writeCoefficients(this, out)));
        return Artifact.folder(FOLDER, folder -> {
            StockPipeline.save(this, out -> out.write(Background.result(encoded)), folder);
            writeOwn(folder, new int[0]);
        });
    }

    /** The same for a model with effects. It has no stock stages, which could only score it wrongly. */
    public Artifact folder(Parts<LevelEffects[]> parts) {
        return Artifact.folder(FOLDER, folder -> {
            folder.makeFolder();
            writeOwn(folder, EffectFiles.write(parts, folder.child(EffectFiles.FOLDER)));
        });
    }

    private void writeOwn(Location folder, int[] ofEffects) throws IOException {
        byte[] json = new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(encoding);
        ByteBuffer binary = ByteBuffer.allocate(Math.multiplyExact(Double.BYTES, coefficients.length))
                .order(ByteOrder.LITTLE_ENDIAN);
        binary.asDoubleBuffer().put(coefficients);
        Artifact.write(folder.child(ENCODING), out -> out.write(json));
        Artifact.write(folder.child(COEFFICIENTS), out -> out.write(binary.array()));
        Artifact.write(
                folder.child(CHECKSUM),
                out -> out.write(
                        (checksum(json, binary.array(), ofEffects) + "\n").getBytes(StandardCharsets.US_ASCII)));
    }

    /** The CRC-32C of both files and the checksums of any effects, in hexadecimal. Carriage returns do not count, since version control may add them to text. */
    private static String checksum(byte[] json, byte[] binary, int[] ofEffects) {
        CRC32C crc = new CRC32C();
        crc.update(
                new String(json, StandardCharsets.ISO_8859_1).replace("\r", "").getBytes(StandardCharsets.ISO_8859_1));
        crc.update(binary);
        Arrays.stream(ofEffects)
                .forEach(part -> crc.update(ByteBuffer.allocate(Integer.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(part)
                        .array()));
        return String.format(Locale.ROOT, "%08x", crc.getValue());
    }

    private static byte[] bytes(Location given, Location file) throws IOException {
        try (InputStream in = file.open()) {
            return in.readAllBytes();
        } catch (NoSuchFileException e) {
            throw new InputException("The model in " + given + " lacks " + file.name() + ". Copy all of its folder.");
        }
    }

    /** Reads the folder of a fit, or its {@code model}. */
    public static TableModel read(Location given) {
        try {
            RunFolder.requireWhole(given);
            Location folder = given.child(FOLDER).child(ENCODING).exists() ? given.child(FOLDER) : given;
            if (!folder.child(ENCODING).exists()) {
                throw new InputException(
                        given + " holds no model. Give the folder that fit wrote, or its model folder.");
            }
            byte[] json = bytes(given, folder.child(ENCODING));
            byte[] binary = bytes(given, folder.child(COEFFICIENTS));
            Map<?, ?> fields = new ObjectMapper().readValue(json, Map.class);
            int format = fields != null && fields.get("format") instanceof Integer stated ? stated : 0;
            if (format > Encoding.FORMAT) {
                throw new InputException(
                        given + " was written by a later release, in format " + format + ". Upgrade Schwarz.");
            }
            TableModel model = of(given, new ObjectMapper().readValue(json, Encoding.class), binary);
            List<ModelTerms.Effect> factors = model.encoding.terms().effects();
            List<byte[]> parts = factors.isEmpty() ? List.of() : EffectFiles.read(folder.child(EffectFiles.FOLDER));
            if ((format >= Encoding.TYPED || folder.child(CHECKSUM).exists())
                    && !Decoding.text(bytes(given, folder.child(CHECKSUM)))
                            .strip()
                            .equals(checksum(json, binary, EffectFiles.checksums(parts)))) {
                throw damaged(given, "its checksum is wrong");
            }
            return new TableModel(model.encoding, model.outputs, model.coefficients, EffectFiles.table(factors, parts));
        } catch (com.fasterxml.jackson.core.JacksonException e) {
            throw damaged(given, Location.reason(e));
        } catch (IOException e) {
            throw Decoding.unreadable(given, e);
        }
    }

    private static InputException damaged(Location given, String reason) {
        return new InputException("The model in " + given + " is damaged: " + reason + ". Fit it again.");
    }

    private static TableModel of(Location given, @Nullable Encoding encoding, byte[] bytes) {
        if (encoding == null || encoding.format() < 1) {
            throw damaged(given, "its encoding is empty");
        }
        long row = Double.BYTES * (encoding.width() + 1);
        Encoding.Response response = encoding.response();
        if (response != null && FamilyName.named(response.family()).isEmpty()) {
            throw new InputException(
                    given + " has the family '" + response.family() + "', which this release lacks. Upgrade Schwarz.");
        }
        if (bytes.length != row * Math.max(1, encoding.classes().size())
                && (bytes.length != row || encoding.classes().size() != 2)) {
            throw damaged(given, "its coefficients are cut off");
        }
        double[] coefficients = new double[bytes.length / Double.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(coefficients);
        if (!Arrays.stream(coefficients).allMatch(Double::isFinite)) {
            throw damaged(given, "a coefficient is not a finite number");
        }
        return new TableModel(encoding, (int) (bytes.length / row), coefficients);
    }

    /** coefficients.csv: the intercept, and then a row for each feature. */
    public Artifact table() {
        return new Artifact(COEFFICIENT_TABLE, out -> {
            List<String> classes = encoding.response() != null
                    ? List.of("coefficient")
                    : encoding.classes()
                            .subList(outputs == 1 ? 1 : 0, encoding.classes().size());
            out.write(("feature," + classes.stream().map(Cells::escaped).collect(Collectors.joining(",")) + "\n")
                    .getBytes(StandardCharsets.UTF_8));
            List<String> names = Stream.concat(Stream.of("(intercept)"), encoding.featureNames())
                    .toList();
            Lines.write(
                    names.size(),
                    1 + outputs,
                    (row, line) -> {
                        line.append(Cells.escaped(names.get(row)));
                        for (int k = 0, first = row == 0 ? coefficients.length - outputs : (row - 1) * outputs;
                                k < outputs;
                                k++) {
                            line.append(',').append(Numbers.exact(coefficients[first + k]));
                        }
                    },
                    out);
        });
    }

    /** The feature of each of some coefficients, and its class if there are several. */
    public List<String> names(int[] places) {
        Map<Integer, String> features = new HashMap<>();
        Arrays.stream(places).forEach(place -> features.put(place / outputs, ""));
        Iterator<String> all = encoding.featureNames().iterator();
        for (int feature = 0; all.hasNext(); feature++) {
            features.replace(feature, all.next());
        }
        return Arrays.stream(places)
                .mapToObj(place -> features.get(place / outputs)
                        + (outputs == 1 ? "" : " → " + encoding.classes().get(place % outputs)))
                .toList();
    }
}
