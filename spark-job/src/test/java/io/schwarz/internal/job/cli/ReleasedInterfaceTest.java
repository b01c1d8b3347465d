package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Holds the record of what has been released: classes and members, commands and options, files and fields. A name may
 * be added to {@code released.txt}, and never removed. What there is today is left in {@code target/interface.txt}.
 */
class ReleasedInterfaceTest {
    private static final Path RECORD = Path.of("src/test/resources/released.txt");
    private static final String INPUTS = "src/test/resources/stored/format-1-kinds/inputs/";

    @TempDir
    Path folder;

    private final Set<String> names = new TreeSet<>();

    @Test
    void nothingThatWasReleasedIsGone() throws IOException {
        for (JavaClass type : new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.schwarz")) {
            if (!type.getName().contains(".internal.")) {
                addClass(type.reflect());
            }
        }
        addOptions();
        addOutputs();
        Files.write(Path.of("target/interface.txt"), names);
        List<String> released = Files.readAllLines(RECORD);
        assertEquals(
                List.of(),
                released.stream().filter(name -> !names.contains(name)).toList());
    }

    /** A type's line changes if it can no longer be extended, or asks more of those that implement it. */
    private void addClass(Class<?> type) {
        if (!Modifier.isPublic(type.getModifiers())) {
            return;
        }
        List<String> required = Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(method -> method.getName())
                .sorted()
                .toList();
        names.add("api " + type.toGenericString() + (required.isEmpty() ? "" : " requires " + required));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Arrays.stream(type.getGenericInterfaces()))
                .forEach(parent -> names.add("api " + type.getName() + " is a " + parent.getTypeName()));
        Stream.concat(Arrays.stream(type.getDeclaredConstructors()), Arrays.stream(type.getDeclaredMethods()))
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .filter(member -> !member.isSynthetic())
                .forEach(member -> names.add("api " + member.toGenericString()));
        Arrays.stream(type.getFields()).forEach(field -> names.add("api " + field.toGenericString()));
    }

    private void addOptions() {
        Pattern option = Pattern.compile("(?m)^ {2}(?:-\\w,|   ) (--[a-z0-9-]+)");
        for (String command : "solve fit predict denoise qp flow sweep sql report inspect".split(" ")) {
            option.matcher(Invocation.of(command, "--help").succeeds().out())
                    .results()
                    .forEach(found -> names.add("option " + command + " " + found.group(1)));
        }
        for (String name : "method engine decomposition constraints coarse sampling family form missing".split(" ")) {
            String command =
                    name.matches("family|form|missing") ? "fit " + INPUTS + "words.svm" : "solve poisson --grid 2";
            String refusal = Invocation.of(command, "--" + name, "? --out", folder.resolve("none"))
                    .err();
            Arrays.stream(refusal.split("one of |, but")[1].split(", "))
                    .forEach(choice -> names.add("choice --" + name + " " + choice));
        }
    }

    private void addOutputs() throws IOException {
        String table = INPUTS + "members.csv";
        String run = " --engine threads --quiet";
        for (String command : List.of(
                "solve poisson --grid 8 --method asynchronous --simulate-delays" + run,
                "denoise " + INPUTS + "step.pgm" + run,
                "qp " + INPUTS + "sheet.mtx --equal " + INPUTS + "rows.mtx " + INPUTS + "targets.txt" + run,
                "flow " + INPUTS + "streets.min" + run,
                "fit ../datasets/samples/careers.csv --family poisson --label absences --features overtime --fixed-effects year --random-effects firm --cluster firm --holdout 0.2"
                        + run,
                "fit " + table + " --label tier --test " + table + run,
                "predict src/test/resources/stored/format-1-kinds/models/members " + table)) {
            String name = command.split(" ")[0];
            Path out = folder.resolve(name + names.size());
            Invocation.of(command, "--out", out).succeeds();
            addFields("summary " + name + " ", Invocation.summary(out));
            for (String file : Invocation.names(out)) {
                boolean csv = file.endsWith(".csv");
                names.add("file " + name + " " + file);
                Arrays.stream(csv ? Files.readAllLines(out.resolve(file)).get(0).split(",") : new String[0])
                        .forEach(column -> names.add("column " + name + " " + file + " " + column.strip()));
            }
        }
        for (String file : List.of("square.msh", "members.csv --label tier", "step.pgm", "sheet.mtx", "streets.min")) {
            JsonNode fields = Invocation.of("inspect", INPUTS + file).json();
            fields.fieldNames()
                    .forEachRemaining(
                            field -> names.add("inspect " + fields.get("kind").asText() + " " + field));
        }
    }

    private void addFields(String prefix, JsonNode object) {
        object.properties().forEach(field -> {
            names.add(prefix + field.getKey());
            addFields(prefix + field.getKey() + ".", field.getValue());
        });
    }
}
