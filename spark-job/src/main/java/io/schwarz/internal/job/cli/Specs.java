package io.schwarz.internal.job.cli;

import java.util.Arrays;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Declares a command's arguments. All are text here: the options records give them types, and check them. */
final class Specs {
    private final CommandSpec spec;

    Specs(String name, String description, String... examples) {
        spec = CommandSpec.create().name(name);
        spec.usageMessage()
                .description(description, "")
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(100)
                .longOptionsMaxWidth(30)
                .footerHeading("%nExamples:%n")
                .footer(Arrays.stream(examples)
                        .map(example -> "  schwarz " + example)
                        .toArray(String[]::new));
    }

    /** Adds a paragraph that only the command's own help shows. */
    Specs explain(String paragraph) {
        spec.usageMessage().header(spec.usageMessage().description()).description("", paragraph, "");
        return this;
    }

    Specs argument(String label, String description) {
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel(label)
                .type(String.class)
                .required(true)
                .arity("1")
                .description(description)
                .build());
        return this;
    }

    Specs option(String name, String label, String description) {
        spec.addOption(OptionSpec.builder("--" + name)
                .paramLabel(label)
                .type(String.class)
                .description(description)
                .build());
        return this;
    }

    Specs repeated(String name, String label, String description) {
        spec.addOption(OptionSpec.builder("--" + name)
                .paramLabel(label)
                .type(String[].class)
                .description(description)
                .build());
        return this;
    }

    Specs flag(String name, String description) {
        spec.addOption(OptionSpec.builder("--" + name)
                .type(boolean.class)
                .description(description)
                .build());
        return this;
    }

    CommandSpec build() {

        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }
}
