package io.schwarz.internal.job.cli;

import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.command.Command;
import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.denoise.DenoiseCommand;
import io.schwarz.internal.job.files.Failures;
import io.schwarz.internal.job.fit.FitCommand;
import io.schwarz.internal.job.flow.FlowCommand;
import io.schwarz.internal.job.inspect.InspectCommand;
import io.schwarz.internal.job.predict.PredictCommand;
import io.schwarz.internal.job.qp.QpCommand;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Interruption;
import io.schwarz.internal.job.solve.SolveCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of the launcher and of spark-submit. */
public final class Main {

    private Main() {}

    public static void main(String[] arguments) {
        long launchNanos = System.nanoTime()
                - 1_000_000 * ManagementFactory.getRuntimeMXBean().getUptime();
        Console console = new Console(
                new PrintWriter(System.out, true, StandardCharsets.UTF_8),
                new PrintWriter(System.err, true, StandardCharsets.UTF_8),
                Integer.getInteger("schwarz.columns", 0));
        int code = run(arguments, console, launchNanos);
        console.out().flush();
        if (code != Command.SUCCESS) { // a cluster manager may take any call of exit for a crash
            System.exit(code);
        }
    }

    /** Runs a command line, and returns its exit code. */
    static int run(String[] arguments, Console console, long launchNanos) {
        Map<String, Command> commands = new HashMap<>();
        CommandSpec root = new Specs(
                        "schwarz",
                        "Schwarz methods for large convex problems, on Spark.",
                        "solve s-laplace --grid 256",
                        "solve --help")
                .build();
        root.addOption(OptionSpec.builder("--version")
                .versionHelp(true)
                .description("Show the version.")
                .build());
        root.version("schwarz " + Main.class.getPackage().getImplementationVersion());
        List<Command> all = new ArrayList<>(solving());
        all.add(2, new PredictCommand());
        all.addAll(List.of(new SweepCommand(), new SqlCommand(), new ReportCommand(), new InspectCommand()));
        for (Command command : all) {
            CommandSpec spec = command.spec();
            commands.put(spec.name(), command);
            root.addSubcommand(spec.name(), spec);
        }
        try {
            CommandLine line = new CommandLine(root).setExpandAtFiles(false).setOut(console.out());
            ParseResult parsed = line.parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return Command.SUCCESS;
            }
            if (!parsed.hasSubcommand()) {
                line.usage(console.err());
                return Command.BAD_INPUT;
            }
            Command command = Objects.requireNonNull(
                    commands.get(parsed.subcommand().commandSpec().name()));
            return command.run(values(parsed.subcommand()), console, launchNanos);
        } catch (ParameterException e) {
            console.err().println("Error: " + explain(e));
            return Command.BAD_INPUT;
        } catch (Exception | OutOfMemoryError e) {
            return report(e, console.err());
        }
    }

    static List<SolvingCommand> solving() {
        return List.of(new SolveCommand(), new FitCommand(), new DenoiseCommand(), new QpCommand(), new FlowCommand());
    }

    static String explain(ParameterException e) {
        List<String> near = e instanceof UnmatchedArgumentException unmatched ? unmatched.getSuggestions() : List.of();
        return e.getMessage() + "." + (near.isEmpty() ? "" : " Did you mean " + String.join(" or ", near) + "?")
                + " See " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help.";
    }

    static OptionValues values(ParseResult parsed) {
        Map<String, List<String>> values = new HashMap<>();
        parsed.matchedOptions()
                .forEach(option -> values.put(option.longestName().substring(2), option.stringValues()));
        parsed.matchedPositionals()
                .forEach(argument ->
                        values.put(argument.paramLabel().toLowerCase(Locale.ROOT), argument.stringValues()));
        return new OptionValues(values);
    }

    private static int report(Throwable failure, PrintWriter err) {
        if (failure instanceof Interruption.Stopped stopped) {
            err.println(stopped.getMessage());
            return stopped.code;
        }
        String input = Failures.ofInput(failure);
        if (input != null) {
            err.println("Error: " + input);
            return Command.BAD_INPUT;
        }
        Throwable cause = failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
        if (cause instanceof IOException) {
            err.println("Error: " + cause.getMessage());
        } else {
            failure.printStackTrace(err);
        }
        return Command.FAILURE;
    }
}
