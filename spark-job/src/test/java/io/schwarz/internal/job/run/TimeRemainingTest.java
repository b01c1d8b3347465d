package io.schwarz.internal.job.run;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeRemainingTest {
    /** The error falls tenfold in so many seconds, towards 1e-6. */
    @ParameterizedTest
    @CsvSource({
        "10, 15, ''",
        "10, 55, ''",
        "20, 40, about 80 s to go",
        "100, 60, about 9 min to go",
        "1e9, 60, hours to go at this rate"
    })
    void onlyALongWaitIsAnnounced(double perDigit, int seconds, String expected) {
        TimeRemaining outlook = new TimeRemaining();
        IntStream.rangeClosed(0, seconds).forEach(t -> outlook.add(t, Math.pow(10, -t / perDigit), 1e-6));
        assertEquals(expected, outlook.remark().strip());
    }

    @Test
    void anEstimateThatKeepsChangingIsNotShown() {
        TimeRemaining outlook = new TimeRemaining();
        IntStream.rangeClosed(0, 200).forEach(t -> outlook.add(t, Math.pow(1 + t, -0.5) * (t < 190 ? 1 : 0.01), 1e-6));
        assertEquals("", outlook.remark());
    }
}
