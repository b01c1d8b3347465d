package io.schwarz.internal.job.denoise;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.image.Image;
import io.schwarz.internal.datasets.image.ImageFile;
import io.schwarz.internal.datasets.image.ImageLayout;
import io.schwarz.internal.datasets.image.ImageOutput;
import io.schwarz.internal.datasets.image.Preview;
import io.schwarz.internal.datasets.io.Address;
import io.schwarz.internal.datasets.io.Location;
import io.schwarz.internal.datasets.io.Memory;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.io.OptionValues;
import io.schwarz.internal.datasets.table.Cells;
import io.schwarz.internal.job.files.Artifact;
import io.schwarz.internal.job.files.Inputs;
import io.schwarz.internal.job.files.Locations;
import io.schwarz.internal.job.files.TaskFile;
import io.schwarz.internal.job.report.Figure;
import io.schwarz.internal.job.run.Cluster;
import io.schwarz.internal.job.run.Session;
import io.schwarz.internal.job.run.Workload;
import io.schwarz.internal.solvers.models.tv.Denoised;
import io.schwarz.internal.solvers.models.tv.Denoising;
import io.schwarz.internal.solvers.models.tv.Stack;
import io.schwarz.internal.solvers.models.tv.Tile;
import io.schwarz.internal.solvers.models.tv.TileSpace;
import io.schwarz.internal.solvers.schwarz.driver.Driver;
import io.schwarz.internal.solvers.schwarz.engine.Engine;
import io.schwarz.internal.solvers.schwarz.model.Options;
import io.schwarz.internal.solvers.schwarz.model.Result;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The workload of {@code denoise}: total variation on an image. */
public final class DenoiseWorkload implements Workload {
    /** From so many dual variables, broadcasting them would take longer than the tiles' work. */
    private static final int RESIDENT_FROM = 1_000_000;

    /** A few vectors of the dual variables are held at once. */
    private static final long BYTES_PER_VARIABLE = 40;

    /** Up to so many samples, a case of a sweep runs as one task. */
    private static final int SMALL_SAMPLES = 300_000;

    /** Executors read a file themselves if it is larger than the heap divided by this. */
    private static final int STREAMED_SHARE = 16;

    private final Map<String, @Nullable Object> options = new LinkedHashMap<>();

    private final ImageOutput output;
    private final @Nullable Location target;
    private final Denoising problem;
    private int checkpointFormat = Integer.MAX_VALUE;

    /** Reads its options from the values, and the image. Executors read a large .npy file or stack themselves. */
    public DenoiseWorkload(OptionValues values, Inputs inputs, Consumer<String> warnings) {

        double weight = Denoising.requireWeight(Objects.requireNonNullElse(values.number("weight"), 0.1));
        String path = Objects.requireNonNull(values.text("image"));
        Cluster cluster = Cluster.read(values);
        long streamedFrom = cluster.engine() == Cluster.EngineName.RESIDENT
                ? 0
                : Runtime.getRuntime().maxMemory() / STREAMED_SHARE;
        ImageFile file = inputs.once(
                List.of("image", path, "" + values.flag("volume")),
                () -> ImageFile.read(Locations.address(inputs.location(path)), streamedFrom, values.flag("volume")));
        String named = values.text("output");
        target = named == null ? null : inputs.location(named);
        output = named == null ? ImageOutput.like(file) : ImageOutput.named(file, named);
        problem = new Denoising(file.source(), stack(values, file, warnings), weight, values.flag("anisotropic"));
        String subject = path + ", with " + Numbers.count(problem.unknowns(), "sample") + ",";
        Memory.require(
                subject,
                cluster.isLocal()
                        ? (double) BYTES_PER_VARIABLE * problem.size()
                        : isStreamed() ? 0 : 4.0 * output.layout().bytes());
        boolean shaped = values.text("spacing") != null || values.flag("slices");
        file.warnings().stream()
                .filter(warning -> !(shaped && warning.endsWith(ImageFile.SPACING_ADVICE)))
                .forEach(warnings);
        output.warnings().forEach(warnings);
        options.put("image", path);
        options.put("output", named);
        options.put("weight", weight);
        options.put("anisotropic", problem.anisotropic());
        options.put("volume", values.flag("volume"));
        options.put("spacing", values.text("spacing"));
        options.put("slices", values.flag("slices"));
    }

    private static Stack stack(OptionValues values, ImageFile file, Consumer<String> warnings) {
        String spacing = values.text("spacing");
        if (file.pages() == 1 || values.flag("slices")) {
            if (spacing != null) {
                throw new InputException("--spacing describes a volume, but "
                        + (file.pages() == 1 ? file.name() + " has one page" : "--slices denoises each page alone")
                        + ". Leave it out.");
            }
            if (file.pages() == 1 && (values.flag("volume") || values.flag("slices"))) {
                warnings.accept(file.name() + " has one page, so it is denoised as a flat image.");
            }
            return Stack.slices(file.pages());
        }
        double[] sides = Arrays.stream(
                        Objects.requireNonNullElse(spacing, "1,1,1").split(",", -1))
                .mapToDouble(side -> Cells.number(side.strip(), false))
                .toArray();
        if (sides.length != 3 || !Arrays.stream(sides).allMatch(side -> side > 0 && Double.isFinite(side))) {
            throw OptionValues.invalid("spacing", "three numbers above 0, as in 2.5,1,1", String.valueOf(spacing));
        }
        return Stack.volume(file.pages(), sides[0], sides[1], sides[2]);
    }

    /** Whether the samples never are in the driver's memory. */
    private boolean isStreamed() {
        return !(problem.image() instanceof Image) && output.isRaw();
    }

    @Override
    public List<String> files() {
        return List.of(String.valueOf(options.get("image")));
    }

    @Override
    public boolean isSmall() {
        return problem.unknowns() <= SMALL_SAMPLES;
    }

    @Override
    public @Nullable Location output() {
        return target;
    }

    @Override
    public double bytesFromTasks() {
        return isStreamed() ? output.layout().bytes() : 0;
    }

    @Override
    public void pose(Options asked, Consumer<String> warnings) {
        // This refuses a bad layout before Spark starts. The tiles come later, since a checkpoint may decide them.
        problem.split(asked.layout());
        if (output.isRaw()) {
            output.header(); // and this a result that is too large for its format
        }
    }

    @Override
    public void goOnFrom(int format) {
        checkpointFormat = format;
    }

    /** Before format 3 of checkpoints, the tiles did not depend on the weight. */
    @Override
    public Supplier<Solved> solve(Session session, Options asked, Driver driver, Consumer<String> warnings) {
        Engine<Tile, ?> engine = session.engine(
                problem.split(asked.layoutForMethod(), checkpointFormat > 2 && asked.isAutomatic()),
                asked,
                RESIDENT_FROM);
        return solve(engine, asked, driver, session.isResident() && isStreamed());
    }

    private <V> Supplier<Solved> solve(Engine<Tile, V> engine, Options asked, Driver driver, boolean streamed) {
        Result<V> result = driver.minimise(new TileSpace<>(problem, engine, asked));
        return () -> Solved.on(
                Split.of(engine, result), result, options, () -> products(engine, result.solution(), streamed));
    }

    private <V> Products products(Engine<Tile, V> engine, V p, boolean streamed) {
        String name = "denoised." + output.extension();
        ImageLayout layout = output.layout();
        Artifact file;
        Preview after;
        ImageLayout page = layout.withSize(
                layout.width(), layout.height() / problem.stack().pages());
        int top = problem.stack().pages() / 2 * page.height();
        if (streamed) {
            file = new Artifact(name, draft -> joinParts(engine, p, draft), false, null);
            after = Preview.stacked(Denoised.bands(
                    engine, problem.image(), p, layout, (row, band) -> Preview.of(band, row - top, page)));
        } else {
            Image image =
                    Image.stacked(layout, Denoised.bands(engine, problem.image(), p, layout, (row, band) -> band));
            file = new Artifact(name, out -> output.write(image, out));
            after = Preview.of(image, -top, page);
        }
        Preview before = Preview.of(problem.image(), -top, page);
        double[] range = before.range();
        String size = (top == 0
                        ? ""
                        : "Page " + (top / page.height() + 1) + " of "
                                + problem.stack().pages() + ", with ")
                + page.width() + " by " + page.height() + " pixels"
                + (before.pixels().layout().width() < layout.width() ? ", of which an even sample is shown." : ".");
        return new Products(
                List.of(target == null ? file : file.at(target)),
                List.of(
                        Figure.picture("Before", size, out -> before.write(range, out)),
                        Figure.picture(
                                "After",
                                "With the weight " + Numbers.brief(problem.weight()) + ".",
                                out -> after.write(range, out))));
    }

    /**
     * Each executor writes its rows as a part. Hadoop has no way to write within a file, so the parts are then joined.
     */
    private <V> void joinParts(Engine<Tile, V> engine, V p, Location file) throws IOException {
        Location folder = file.parent().child(file.name() + "s");
        Address address = Locations.address(folder);
        try {
            folder.makeFolder();
            List<TaskFile> parts = Denoised.bands(
                    engine,
                    problem.image(),
                    p,
                    output.layout(),
                    (row, band) -> TaskFile.write(
                            address, row + "+" + band.layout().height(), out -> out.write(band.samples())));
            TaskFile.complete(folder, parts);
            Artifact.write(file, out -> {
                out.write(output.header());
                for (TaskFile part : parts) {
                    try (InputStream in = folder.child(part.name()).open()) {
                        in.transferTo(out);
                    }
                }
            });
        } finally {
            folder.deleteAll();
        }
    }
}
