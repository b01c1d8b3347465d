package io.schwarz.internal.job.cli;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.job.command.Command;
import io.schwarz.internal.job.command.SolvingCommand;
import io.schwarz.internal.job.command.Specs;
import io.schwarz.internal.job.denoise.DenoiseCommand;
import io.schwarz.internal.job.files.Deployment;
import io.schwarz.internal.job.files.Failures;
import io.schwarz.internal.job.fit.FitCommand;
import io.schwarz.internal.job.flow.FlowCommand;
import io.schwarz.internal.job.inspect.InspectCommand;
import io.schwarz.internal.job.predict.PredictCommand;
import io.schwarz.internal.job.qp.QpCommand;
import io.schwarz.internal.job.run.Console;
import io.schwarz.internal.job.run.Interruption;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.solve.SolveCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.slf4j.LoggerFactory;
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
        Outcome outcome = execute(arguments, console, launchNanos);
        console.out().flush();
        Deployment deployment = Deployment.current();
        if (deployment.isContainer() && outcome.code <= Command.NOT_CONVERGED) {
            reportToManager(deployment, outcome);
        } else if (outcome.code != Command.SUCCESS) { // a cluster manager may take any call of exit for a crash
            System.exit(outcome.code);
        }
    }

    /** An exit code, and what went wrong. */
    private record Outcome(int code, String message) {}

    /**
     * Reports the outcome to a cluster manager. A manager restarts whatever fails, so a run that has written its result
     * counts as a success. YARN shows the exception that main throws.
     */
    private static void reportToManager(Deployment deployment, Outcome outcome) {
        if (deployment.isApplicationMaster()) {
            Session.announce();
        }
        if (outcome.code == Command.NOT_CONVERGED) {
            LoggerFactory.getLogger(Main.class).warn("Not converged. The result is written, and its status says more.");
        } else if (outcome.code != Command.SUCCESS && deployment.isApplicationMaster()) {
            InputException failure = new InputException(outcome.message);
            failure.setStackTrace(new StackTraceElement[0]);
            throw failure;
        } else if (outcome.code != Command.SUCCESS) {
            System.exit(outcome.code);
        }
    }

    /** Runs a command line, and returns its exit code. */
    static int run(String[] arguments, Console console, long launchNanos) {
        return execute(arguments, console, launchNanos).code;
    }

    private static Outcome execute(String[] arguments, Console console, long launchNanos) {
        Map<String, Command> commands = new HashMap<>();
        CommandSpec root = new Specs(
                        "schwarz",
                        "Regression, graphs, PDEs, images and other large convex problems, on Spark.",
                        "fit datasets/samples/subscribers.csv --label cancelled --cv 5",
                        "solve s-laplace --grid 256",
                        "fit --help")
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
                return new Outcome(Command.SUCCESS, "");
            }
            if (!parsed.hasSubcommand()) {
                line.usage(console.err());
                return new Outcome(Command.BAD_INPUT, "Give a command after the jar.");
            }
            Command command = Objects.requireNonNull(
                    commands.get(parsed.subcommand().commandSpec().name()));
            return new Outcome(command.run(values(parsed.subcommand()), console, launchNanos), "");
        } catch (ParameterException e) {
            return report(new InputException(explain(e)), console.err());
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

    private static Outcome report(Throwable failure, PrintWriter err) {
        if (failure instanceof Interruption.Stopped stopped) {
            err.println(stopped.getMessage());
            return new Outcome(stopped.code, "");
        }
        Throwable cause = failure instanceof UncheckedIOException unchecked ? unchecked.getCause() : failure;
        String input = Failures.ofInput(failure);
        if (input == null && cause instanceof AccessDeniedException denied) {
            input = "Cannot read " + denied.getFile() + ": " + Location.reason(denied) + ".";
        }
        if (input == null && !(cause instanceof IOException)) {
            failure.printStackTrace(err);
            return new Outcome(Command.FAILURE, failure.toString());
        }
        String message = input != null
                ? input
                : String.valueOf(Objects.requireNonNull(cause).getMessage());
        err.println("Error: " + message);
        return new Outcome(input != null ? Command.BAD_INPUT : Command.FAILURE, message);
    }
}
