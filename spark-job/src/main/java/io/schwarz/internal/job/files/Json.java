package io.schwarz.internal.job.files;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Maps, lists, text and numbers as JSON. A double reads back exactly, and one that is not finite is null. */
public final class Json {
    /** The version of the files in the folder of a run or a sweep. */
    private static final int FORMAT = 1;

    private Json() {}

    /** A file with the format's version, and the fields as they are when it is written. */
    public static Artifact file(String name, Supplier<Map<String, ?>> fields) {
        return Artifact.text(name, () -> {
            Map<String, @Nullable Object> all = new LinkedHashMap<>(Map.of("format", FORMAT));
            all.putAll(fields.get());
            return of(all);
        });
    }

    /** What the reader makes of such a file's fields. If it fails, the file is damaged. */
    public static <T> T read(Location file, Function<Map<String, @Nullable Object>, T> reader) {
        try (InputStream in = file.open()) {
            Map<String, @Nullable Object> fields = new ObjectMapper().readValue(in, new TypeReference<>() {});
            if (!(fields.get("format") instanceof Integer format)) {
                throw new InputException(file + " was not written by Schwarz: it has no format.");
            }
            if (format > FORMAT) {
                throw new InputException(
                        file + " was written by a later release, in format " + format + ". Upgrade Schwarz.");
            }
            return reader.apply(fields);
        } catch (InputException e) {
            throw e;
        } catch (com.fasterxml.jackson.core.JacksonException | RuntimeException e) {
            throw new InputException(file + " is damaged. Restore it, or delete it and run again.");
        } catch (IOException e) {
            throw Decoding.unreadable(file, e);
        }
    }

    public static String of(Map<String, ?> fields) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = new JsonFactory().createGenerator(text)) {
            json.setPrettyPrinter(new DefaultPrettyPrinter());
            write(fields, json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text + "\n";
    }

    private static void write(@Nullable Object value, JsonGenerator json) throws IOException {
        if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                json.writeFieldName(entry.getKey().toString());
                write(entry.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof Collection<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                write(item, json);
            }
            json.writeEndArray();
        } else {
            json.writeObject(value instanceof Double number && !Double.isFinite(number) ? null : value);
        }
    }
}
