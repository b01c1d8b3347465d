package io.schwarz.internal.job.report;

import io.schwarz.internal.datasets.io.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The parts of a page. Every text from outside passes through {@link #text}. */
final class Html {
    private Html() {}

    static String text(@Nullable Object value) {
        return Objects.toString(value, "")
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** A value of a summary, with so many digits if it is a real number. */
    static String value(@Nullable Object value, int digits) {
        if (value instanceof Double number) {
            return Double.isNaN(number) ? "" : Numbers.rounded(number, digits);
        }
        if (value instanceof Collection<?> list) {
            return list.stream().map(Html::text).collect(Collectors.joining(", "));
        }
        return value instanceof Number count ? String.format(Locale.ROOT, "%,d", count.longValue()) : text(value);
    }

    static String card(String title, String content, String caption, boolean wide) {
        return "<section" + (wide ? " class=wide" : "") + "><h2>" + text(title) + "</h2>" + content
                + (caption.isEmpty() ? "" : "<p>" + text(caption) + "</p>") + "</section>\n";
    }

    /** A page with a headline, some numbers by their names, and cards. */
    static String page(
            String command,
            boolean good,
            String headline,
            Map<String, String> numbers,
            List<String> warnings,
            List<String> cards) {
        return "<!doctype html>\n<html lang=en><head><meta charset=utf-8><meta name=viewport content=\"width=device-width,initial-scale=1\">"
                + "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
                + "<title>" + text("schwarz " + command) + "</title><style>\n" + style()
                + "</style></head><body><header class=" + (good ? "good" : "bad") + ">"
                + "<code>" + text("schwarz " + command) + "</code><h1>" + text(headline) + "</h1><dl>"
                + numbers.entrySet().stream()
                        .filter(entry -> !entry.getValue().isEmpty())
                        .map(entry -> "<div><dt>" + entry.getKey() + "</dt><dd>" + entry.getValue() + "</dd></div>")
                        .collect(Collectors.joining())
                + "</dl>"
                + warnings.stream()
                        .map(warning -> "<p class=warning>" + text(warning) + "</p>")
                        .collect(Collectors.joining())
                + "</header>\n<main>\n" + String.join("", cards) + "</main></body></html>\n";
    }

    private static String style() {
        try (InputStream in = Objects.requireNonNull(Html.class.getResourceAsStream("report.css"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
