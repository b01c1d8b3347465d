package io.schwarz.internal.job.command;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Builds picocli's description of a command. Every value is text here, and is typed and checked where it is read. */
public final class Specs {
    private final CommandSpec spec;

    /** The options under each heading of the help. The first heading is empty. */
    private final Map<String, List<OptionSpec>> sections = new LinkedHashMap<>();

    private String heading = "";

    public Specs(String name, String description, String... examples) {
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
    public Specs explain(String paragraph) {
        spec.usageMessage().header(spec.usageMessage().description()).description("", paragraph, "");
        return this;
    }

    /** Puts the options that follow under a heading. */
    public Specs section(String title) {
        heading = title;
        return this;
    }

    public String name() {
        return spec.name();
    }

    public Specs argument(String label, String description) {
        return positional(label, description, true);
    }

    public Specs optionalArgument(String label, String description) {
        return positional(label, description, false);
    }

    /** An argument that takes all remaining words. */
    public Specs rest(String label, String description) {
        spec.addPositional(PositionalParamSpec.builder()
                .index("0..*")
                .paramLabel(label)
                .type(String[].class)
                .arity("0..*")
                .description(description)
                .build());
        return this;
    }

    private Specs positional(String label, String description, boolean required) {
        spec.addPositional(PositionalParamSpec.builder()
                .index(Integer.toString(spec.positionalParameters().size()))
                .paramLabel(label)
                .type(String.class)
                .required(required)
                .arity(required ? "1" : "0..1")
                .description(description)
                .build());
        return this;
    }

    public Specs option(String name, String label, String description) {
        return add(name, description, option -> option.paramLabel(label).type(String.class));
    }

    public Specs repeated(String name, String label, String description) {
        return add(name, description, option -> option.paramLabel(label).type(String[].class));
    }

    /** An option that takes two words, and may be repeated. */
    public Specs pair(String name, String label, String description) {
        return add(
                name,
                description,
                option -> option.paramLabel(label)
                        .hideParamSyntax(true)
                        .type(String[].class)
                        .arity("2"));
    }

    public Specs flag(String name, String description) {
        return add(name, description, option -> option.type(boolean.class));
    }

    private Specs add(String name, String description, UnaryOperator<OptionSpec.Builder> kind) {
        OptionSpec option = kind.apply(OptionSpec.builder("--" + name))
                .description(description)
                .build();
        spec.addOption(option);
        sections.computeIfAbsent(heading, absent -> new ArrayList<>()).add(option);
        return this;
    }

    private String optionList(CommandLine.Help help) {
        List<OptionSpec> first = new ArrayList<>(spec.options());
        StringBuilder headed = new StringBuilder();
        sections.forEach((title, options) -> {
            if (!title.isEmpty()) {
                first.removeAll(options);
                headed.append(System.lineSeparator())
                        .append(title)
                        .append(':')
                        .append(System.lineSeparator())
                        .append(help.optionListExcludingGroups(options));
            }
        });
        return help.optionListExcludingGroups(first) + headed;
    }

    public CommandSpec build() {
        spec.usageMessage()
                .sectionMap()
                .put(CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST, this::optionList);

        return spec.addOption(OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    }
}
