package io.schwarz.internal.datasets.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class OptionNamesTest {
    @Test
    void theCommandLineShowsOptionsAsFlags() {
        assertEquals(
                "--tolerance 0 never stops by itself. Give --max-iterations too.",
                OptionNames.asFlags("Option `tolerance=0` never stops by itself. Give option `max-iterations` too."));
    }

    @Test
    void aBadValueIsReportedWithoutDashesUntilThen() {
        String message = OptionValues.invalid("step", "positive", "$1").getMessage();
        assertEquals("Option `step` must be positive, but is '$1'.", message);
        assertEquals("--step must be positive, but is '$1'.", OptionNames.asFlags(message));
    }

    @Test
    void otherQuotedTextIsLeftAlone() {
        String message = "No column `age`, `adoption `x`` or option 'y' in --keep.";
        assertEquals(message, OptionNames.asFlags(message));
    }
}
