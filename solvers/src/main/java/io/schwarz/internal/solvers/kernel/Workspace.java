package io.schwarz.internal.solvers.kernel;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The scratch memory of one task. Each class keeps its own slots in it, so that hot loops do not allocate. */
public final class Workspace {
    private static final AtomicInteger SLOTS = new AtomicInteger();

    private @Nullable Object[] contents = new Object[0];

    /** A place for one kind of object in every workspace. Keep it in a constant. */
    public static final class Slot<T> {
        private final int index = SLOTS.getAndIncrement();
        private final Supplier<T> maker;

        public Slot(Supplier<T> maker) {
            this.maker = maker;
        }
    }

    /** A slot for an array of doubles. */
    public static Slot<double[]> doubles() {
        return new Slot<>(() -> new double[0]);
    }

    /** A slot for an array of ints. */
    public static Slot<int[]> ints() {
        return new Slot<>(() -> new int[0]);
    }

    @SuppressWarnings("unchecked") // only a slot's own maker, or an array of its type, fills it
    public <T> T get(Slot<T> slot) {
        if (slot.index >= contents.length) {
            contents = Arrays.copyOf(contents, SLOTS.get());
        }
        Object content = contents[slot.index];
        if (content == null) {
            content = slot.maker.get();
            contents[slot.index] = content;
        }
        return (T) content;
    }

    /** An array of at least this length, with whatever was last left in it. */
    public double[] doubles(Slot<double[]> slot, int length) {
        if (get(slot).length < length) {
            contents[slot.index] = new double[length];
        }
        return get(slot);
    }

    /** An array of at least this length, which is 0 that far. */
    public double[] zeros(Slot<double[]> slot, int length) {
        double[] array = doubles(slot, length);
        Arrays.fill(array, 0, length, 0);
        return array;
    }

    /** An array of at least this length, with whatever was last left in it. */
    public int[] ints(Slot<int[]> slot, int length) {
        if (get(slot).length < length) {
            contents[slot.index] = new int[length];
        }
        return get(slot);
    }
}
