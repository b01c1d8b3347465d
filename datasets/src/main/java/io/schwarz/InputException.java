package io.schwarz;

/** Bad usage or bad input. The message names the place, the cause and the way out, and is fit to show as it is. */
public final class InputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Makes the error from its whole message, which stays one line whatever input it quotes. */
    public InputException(String message) {
        super(message.replaceAll("\\R|\\p{Cntrl}", " "));
    }
}
