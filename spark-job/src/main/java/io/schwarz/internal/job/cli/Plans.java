package io.schwarz.internal.job.cli;

import io.schwarz.ConvexProblem;
import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.run.Job;
import io.schwarz.internal.job.run.OwnWorkload;
import io.schwarz.internal.job.sweep.Plan;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Reads a sweep's command and cases. A name that the command lacks is refused before anything runs. */
public final class Plans {
    /** These belong to the sweep as a whole. */
    private static final Set<String> OWN = Set.of("out", "overwrite", "resume", "checkpoint-every", "output", "help");

    private Plans() {}

    /** The plan with a case for each row and each combination of the values in the lists. */
    public static Plan of(List<String> words, List<Map<String, String>> rows, Map<String, List<String>> lists) {
        SolvingCommand command = Main.solving().stream()
                .filter(known -> !words.isEmpty() && known.specs().name().equals(words.get(0)))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("A sweep needs a command after --: solve, fit, denoise, qp or flow."));
        CommandSpec spec = command.spec();
        UnaryOperator<String> known = name -> known(spec, name);
        Map<String, List<String>> named = renamed(lists, known);
        List<Map<String, String>> cases =
                rows.stream().map(row -> renamed(row, known)).toList();
        CommandSpec parsed = command.spec();
        parsed.parser().collectErrors(true);
        ParseResult result = new CommandLine(parsed)
                .setExpandAtFiles(false)
                .parseArgs(words.subList(1, words.size()).toArray(String[]::new));
        for (Exception error : result.errors()) {
            // The cases may give an argument.
            if (!(error instanceof CommandLine.MissingParameterException missing
                    && missing.getMissing().stream().allMatch(CommandLine.Model.ArgSpec::isPositional))) {
                throw new InputException(Main.explain((ParameterException) error));
            }
        }
        OptionValues values = Main.values(result);
        values.names().stream().filter(OWN::contains).findFirst().ifPresent(name -> known(spec, name));
        Plan plan = Plan.of(words, command.job(values), cases, named);
        for (PositionalParamSpec argument : spec.positionalParameters()) {
            String name = argument.paramLabel().toLowerCase(Locale.ROOT);
            if (argument.required()
                    && values.text(name) == null
                    && !plan.varied().stream().allMatch(row -> row.containsKey(name))) {
                throw new InputException("The command " + spec.name() + " needs its " + argument.paramLabel() + ".");
            }
        }
        return plan;
    }

    /** The same for an energy of the user's own, whose options are those of the method. */
    public static Plan of(ConvexProblem energy, List<Map<String, String>> rows, Map<String, List<String>> lists) {
        try (ObjectOutputStream nowhere = new ObjectOutputStream(OutputStream.nullOutputStream())) {
            nowhere.writeObject(energy);
        } catch (IOException e) {
            throw new InputException("The problem cannot be sent to the executors: " + e
                    + ". Make it a record or a static class whose fields are all serializable.");
        }
        Job job = OwnWorkload.job(energy);
        UnaryOperator<String> known = name -> OwnWorkload.option(job, spelling(name));
        return Plan.of(
                List.of(job.command()),
                job,
                rows.stream().map(row -> renamed(row, known)).toList(),
                renamed(lists, known));
    }

    private static String spelling(String written) {
        return written.strip().replaceFirst("^--", "").replace('_', '-').toLowerCase(Locale.ROOT);
    }

    private static <T> Map<String, T> renamed(Map<String, T> values, UnaryOperator<String> names) {
        Map<String, T> renamed = new LinkedHashMap<>();
        values.forEach((name, value) -> {
            if (renamed.put(names.apply(name), value) != null) {
                throw new InputException("--" + names.apply(name) + " is varied twice. Give it once.");
            }
        });
        return renamed;
    }

    /** The command's own spelling of an option. Leading dashes, underscores and capitals are accepted. */
    static String known(CommandSpec spec, String written) {
        String name = spelling(written);
        if (OWN.contains(name)) {
            throw new InputException(
                    name.equals("output") || name.equals("checkpoint-every")
                            ? "A sweep's cases write no files of their own. Leave "
                                    + (name.equals("output") ? "OUTPUT" : "--" + name) + " out."
                            : "--" + name + " is the sweep's own option. Give it before --.");
        }
        boolean argument = spec.positionalParameters().stream()
                .anyMatch(known -> known.paramLabel().equalsIgnoreCase(name));
        if (!argument && (spec.findOption("--" + name) == null || name.matches("master|conf|quiet"))) {
            List<String> near =
                    new UnmatchedArgumentException(new CommandLine(spec), List.of("--" + name)).getSuggestions();
            throw new InputException(spec.name() + " has no option '" + written + "' to vary."
                    + (near.isEmpty() || near.contains("--" + name)
                            ? ""
                            : " Did you mean " + String.join(" or ", near) + "?"));
        }
        if (!argument && spec.findOption("--" + name).arity().min() > 1) {
            throw new InputException(
                    "--" + name + " takes two files, so it cannot be varied. Run a sweep for each pair.");
        }
        return name;
    }
}
