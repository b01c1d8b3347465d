package io.schwarz.internal.datasets.io;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How errors and warnings name an option, so that one message serves the command line, the Java API and the Estimator.
 * A message says "option `step`", or with a value "option `method=plain`". Callers from Java see it like that, and the
 * command line shows {@code --step} and {@code --method plain}.
 */
public final class OptionNames {
    private static final Pattern MENTION = Pattern.compile("\\b[Oo]ption `([a-z][a-z0-9-]*(?:=[^`\\s]+)?)`");

    private OptionNames() {}

    /** Names an option at the start of a sentence. */
    public static String subject(String name) {
        return "Option `" + name + "`";
    }

    /** The message as the command line shows it. */
    public static String asFlags(String message) {
        return MENTION.matcher(message)
                .replaceAll(option ->
                        Matcher.quoteReplacement("--" + option.group(1).replaceFirst("=", " ")));
    }
}
