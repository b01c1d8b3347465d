package io.schwarz.internal.job.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HelpTest {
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
