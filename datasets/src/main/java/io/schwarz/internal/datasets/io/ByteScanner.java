package io.schwarz.internal.datasets.io;

import io.schwarz.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Reads words, lines and binary numbers from a stream, and tracks the position for error messages. */
public final class ByteScanner {
    private static final int MAX_LINE = 1 << 20;
    private static final int MAX_WORD = 400;

    private final String name;
    private final InputStream in;
    private final byte[] buffer = new byte[1 << 16];
    private final byte[] word = new byte[MAX_WORD];
    private int position;
    private int limit;
    private long consumed;
    private long line = 1;
    private boolean binary;
    private boolean ended;

    public ByteScanner(String name, InputStream in) {
        this.name = name;
        this.in = in;
    }

    /**
     * An error at the current line, or at the current byte once binary data has been read. If the file has just ended,
     * the message says that it is cut off, since that is the real cause.
     */
    public InputException error(String message) {
        String place = binary ? ", byte " + (consumed + position) : ", line " + line;
        return new InputException(
                name + place + ": " + (ended ? "the file is cut off. Copy or export it again." : message));
    }

    /** Skips white space, and says whether anything follows. */
    public boolean hasMore() throws IOException {
        while (peek() >= 0 && peek() <= ' ') {
            advance();
        }
        return peek() >= 0;
    }

    /** Skips spaces, and says whether the line ends there. */
    public boolean atLineEnd() throws IOException {
        while (peek() == ' ' || peek() == '\t') {
            advance();
        }
        return peek() == '\n' || peek() == '\r' || peek() < 0;
    }

    /** Skips white space, and says whether this character follows. */
    public boolean nextIs(char character) throws IOException {
        return hasMore() && peek() == character;
    }

    public boolean nextIsAmong(String characters) throws IOException {
        return hasMore() && characters.indexOf(peek()) >= 0;
    }

    /** Requires more on this line. */
    public ByteScanner onLine() throws IOException {
        if (atLineEnd()) {
            throw error("the line has too few fields.");
        }
        return this;
    }

    /** Requires the end of the line. */
    public void endLine() throws IOException {
        if (!atLineEnd()) {
            throw error("the line has too many fields.");
        }
    }

    /** Reads an index from 1 to {@code count}, and returns it counted from 0. */
    public int nextIndex(String noun, int count) throws IOException {
        long index = nextLong();
        if (index < 1 || index > count) {
            throw error("there is no " + noun + " " + index + ": they are numbered from 1 to " + count + ".");
        }
        return (int) index - 1;
    }

    public double nextFinite() throws IOException {
        double value = nextDouble();
        if (!Double.isFinite(value)) {
            throw error("the number is infinite, or too large for double precision. Give a finite one.");
        }
        return value;
    }

    /** A number, or an infinity in words. */
    public double nextBound() throws IOException {
        int length = readWord();
        boolean infinite = word[length - 1] > '9' && word(length).matches("(?i)[-+]?inf(inity)?");
        return !infinite ? number(length) : word[0] == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }

    /** The text from the next word to the end of its line. The line break is left unread. */
    public String nextLine() throws IOException {
        require(hasMore());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        while (peek() >= 0 && peek() != '\n' && peek() != '\r') {
            if (bytes.size() == MAX_LINE) {
                throw error("the line is longer than " + Numbers.count(MAX_LINE, "byte") + ". Is this the right file?");
            }
            bytes.write(advance());
        }
        return Decoding.text(bytes.toByteArray()).strip();
    }

    /** Moves to the end of the line, which may be that of the file. */
    public void skipFields() throws IOException {
        while (!atLineEnd()) {
            advance();
        }
    }

    /** Moves past the next line feed, where binary data begins. */
    public void skipLine() throws IOException {
        skipPast("\n");
    }

    /** Moves past the next place where a marker stands, whose first character is nowhere else in it. */
    public void skipPast(String marker) throws IOException {
        byte[] bytes = marker.getBytes(StandardCharsets.UTF_8);
        int matched = 0;
        while (matched < bytes.length) {
            require(peek() >= 0);
            byte next = (byte) advance();
            matched = next == bytes[matched] ? matched + 1 : next == bytes[0] ? 1 : 0;
        }
    }

    public String nextWord() throws IOException {
        return word(readWord());
    }

    public long nextLong() throws IOException {
        int length = readWord();
        int first = length > 1 && (word[0] == '-' || word[0] == '+') ? 1 : 0;
        long value = 0;
        for (int i = first; i < length; i++) {
            if (word[i] < '0' || word[i] > '9' || i - first >= 18) {
                throw unexpected("a whole number", length);
            }
            value = 10 * value + (word[i] - '0');
        }
        return word[0] == '-' ? -value : value;
    }

    /** A decimal number, which may have Fortran's D before its exponent. */
    public double nextDouble() throws IOException {
        return number(readWord());
    }

    private double number(int length) {
        double value = Decimals.parse(word, 0, length);
        if (Double.isNaN(value)) {
            byte[] plain = word(length).replaceFirst("[dD]", "e").getBytes(StandardCharsets.ISO_8859_1);
            value = Decimals.parse(plain, 0, length);
        }
        if (Double.isNaN(value)) {
            throw unexpected("a number", length);
        }
        return value;
    }

    private String word(int length) {
        return new String(word, 0, length, StandardCharsets.ISO_8859_1);
    }

    /**
     * Reads at least {@code count} bytes and then on to the end of the line, or else to the end of the file. Line
     * numbers are wrong afterwards.
     */
    public byte[] nextLines(int count) throws IOException {
        ByteArrayOutputStream lines = new ByteArrayOutputStream(count + 2 * buffer.length);
        for (; lines.size() < count && peek() >= 0; position = limit) {
            lines.write(buffer, position, limit - position);
        }
        while (peek() >= 0 && peek() != '\n' && peek() != '\r') {
            lines.write(advance());
        }
        return lines.toByteArray();
    }

    /** A signed binary integer of so many bytes. */
    public long nextBinary(int bytes, ByteOrder order) throws IOException {
        binary = true;
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            require(peek() >= 0);
            value = value << 8 | (buffer[position++] & 0xff);
        }
        int unused = 64 - 8 * bytes;
        return (order == ByteOrder.BIG_ENDIAN ? value << unused : Long.reverseBytes(value)) >> unused;
    }

    private int readWord() throws IOException {
        require(hasMore());
        int length = 0;
        for (int most = Math.min(MAX_WORD, limit - position);
                length < most && buffer[position + length] > ' ';
                length++) {
            word[length] = buffer[position + length];
        }
        position += length;
        while (peek() > ' ') {
            if (length == MAX_WORD) {
                throw unexpected("a number or a short word", length);
            }
            word[length++] = buffer[position++];
        }
        return length;
    }

    private InputException unexpected(String expected, int length) {
        String found = word(Math.min(length, 40)).replaceAll("[^ -~]", "?");
        String hint = found.matches("[-+]?\\d*,\\d.*") ? " Write decimals with a point." : "";
        return error(expected + " is expected, but '" + found + "' is there." + hint);
    }

    private void require(boolean more) {
        if (!more) {
            throw error("more is expected.");
        }
    }

    private int peek() throws IOException {
        if (position == limit) {
            consumed += limit;
            position = 0;
            limit = Math.max(in.read(buffer), 0);
            if (limit == 0) {
                ended = true;
                return -1;
            }
        }
        return buffer[position] & 0xff;
    }

    private int advance() throws IOException {
        int next = buffer[position++] & 0xff;
        if (next == '\n' || (next == '\r' && peek() != '\n')) {
            line++;
        }
        return next;
    }
}
