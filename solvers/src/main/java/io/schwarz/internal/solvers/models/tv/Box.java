package io.schwarz.internal.solvers.models.tv;

/** A rectangle of pixels. */
public record Box(int x, int y, int width, int height) {
    /** The box with more pixels before and after it along both axes, clipped to the image. */
    Box widened(int before, int after, int imageWidth, int imageHeight) {
        int left = Math.max(0, x - before);
        int top = Math.max(0, y - before);
        return new Box(
                left,
                top,
                Math.min(imageWidth, x + width + after) - left,
                Math.min(imageHeight, y + height + after) - top);
    }
}
