package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HelpTest {
    private static String anchor(String heading) {
        return heading.toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N} -]", "")
                .strip()
                .replace(' ', '-');
    }

    @Test
    void everyLinkInTheManualLeadsSomewhere() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(Path.of("../README.md"), Path.of("../CONTRIBUTING.md")));
        Invocation.names(Path.of("../docs")).stream()
                .filter(name -> name.endsWith(".md"))
                .forEach(name -> pages.add(Path.of("../docs", name)));
        List<String> broken = new ArrayList<>();
        for (Path page : pages) {
            for (Matcher link = Pattern.compile("]\\(([^)# ]*)(?:#([^) ]+))?\\)")
                            .matcher(Files.readString(page).replaceAll("(?s)```.*?```", ""));
                    link.find(); ) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                String wanted = link.group(2);
                if (!Files.exists(target)
                        || (wanted != null
                                && Files.readAllLines(target).stream()
                                        .noneMatch(line -> line.startsWith("#")
                                                && anchor(line).equals(wanted)))) {
                    broken.add(page + " " + link.group());
                }
            }
        }
        assertEquals(List.of(), broken);
    }

    @ParameterizedTest
    @ValueSource(strings = {"solve", "fit", "predict", "denoise", "qp", "flow", "sweep", "sql", "report", "inspect"})
    void everyCommandHasAnExampleAndEveryOptionIsInTheManual(String command) throws IOException {
        String help = Invocation.of(command, "--help").succeeds().out();
        assertTrue(help.contains("\n  schwarz " + command + " "), help);
        StringBuilder manual = new StringBuilder();
        for (String page : Invocation.names(Path.of("../docs"))) {
            manual.append(page.endsWith(".md") ? Files.readString(Path.of("../docs", page)) : "");
        }
        assertEquals(
                List.of(),
                Pattern.compile("--[a-z][a-z0-9-]+")
                        .matcher(help)
                        .results()
                        .map(option -> option.group())
                        .filter(option -> manual.indexOf(option) < 0)
                        .distinct()
                        .toList());
    }
}
