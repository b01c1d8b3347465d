package io.schwarz.internal.datasets.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "0.25, 0.25",
        "-1200, -1200",
        "1e6, 1e6",
        "1234567, 1234570",
        "0.00001234, 1.234e-5",
        "0.30000000004, 0.3"
    })
    void areBriefInMessages(double value, String text) {
        assertEquals(text, Numbers.brief(value));
    }
}
