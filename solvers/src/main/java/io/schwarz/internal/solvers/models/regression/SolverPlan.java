package io.schwarz.internal.solvers.models.regression;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.datasets.rows.RowBlock;
import io.schwarz.internal.datasets.rows.RowPartition;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.linear.dense.Dense;
import io.schwarz.internal.solvers.models.regression.dual.DualSettings;
import io.schwarz.internal.solvers.models.regression.factors.CrossTables;
import io.schwarz.internal.solvers.models.regression.family.Family;
import io.schwarz.internal.solvers.models.regression.family.Gaussian;
import io.schwarz.internal.solvers.models.regression.objective.Penalty;
import io.schwarz.internal.solvers.models.regression.objective.Structure;
import io.schwarz.internal.solvers.models.regression.primal.BlockShape;
import io.schwarz.internal.solvers.models.regression.primal.StepPlan;
import io.schwarz.internal.solvers.models.regression.rows.GramMatrices;
import io.schwarz.internal.solvers.models.regression.rows.Levels;
import io.schwarz.internal.solvers.models.regression.rows.Moments;
import io.schwarz.internal.solvers.models.regression.rows.RowEngine;
import io.schwarz.internal.solvers.models.regression.rows.TrainingRows;
import io.schwarz.internal.solvers.runtime.Parts;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.method.Traits;
import io.schwarz.internal.solvers.schwarz.model.Advice;
import io.schwarz.internal.solvers.schwarz.model.Choices;
import io.schwarz.internal.solvers.schwarz.model.Options;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The one place that chooses how a regression is solved: the form, the partitions, the kind of step and its preconditioner.
 * It goes by sizes alone, and never by a clock or the heap, so a rerun makes the same choices and gives the same bits.
 */
final class SolverPlan implements StepPlan {
    // Costs are counted in multiply-adds on entries of sparse rows.
    /** Starting a job. */
    private static final double JOB = 1e7;

    /** One row's loss, for each output. */
    private static final double LOSS = 8;

    /** A multiply-add that streams through dense rows; and one within a matrix product, which stays in the cache. */
    private static final double STREAMED = 1.0 / 3;

    private static final double BLOCKED = 1.0 / 13;

    /** The passes that a Newton step may cost. Under L1 or bounds, L-BFGS needs far more passes, so Newton may cost more. */
    private static final double SMOOTH_PASSES = 8;

    private static final double NONSMOOTH_PASSES = 60;

    /** After so many iterations, that allowance grows by a pass for every two. */
    private static final int PATIENCE = 50;

    /** The numbers in the blocks of frequent features; where the blocks then have every feature; and along a path. */
    private static final double FREQUENT_NUMBERS = 4e5;

    private static final double WHOLE_NUMBERS = 3e6;
    private static final double PATH_NUMBERS = 1e5;

    /** From so many outputs, each has too few rows for a block of its own. */
    private static final int MANY_OUTPUTS = 16;

    /** Below this density, each partition keeps only the columns that it uses. */
    private static final double VERY_SPARSE = 0.05;

    /** Beyond this {@link Penalty#rowCurvature}, the dual form needs more passes than the primal. */
    private static final double DUAL_CURVATURE = 30;

    /** Up to so many cores, the dual form is fastest in one partition. */
    private static final int FEW_CORES = 8;

    /** The weight of the dual form's proximal term. */
    private static final double THETA = 2;

    /** The multiply-adds of a pass that are worth a task, and the most numbers in one partition. */
    private static final double WORK_OF_A_TASK = 1e6;

    private static final double MOST_ENTRIES = 5e7;
    private static final int MOST_PARTITIONS = 100_000;
    private static final int MOST_ALIASED = 4000;

    private final RowEngine engine;
    private final Moments moments;
    private final Family family;
    private final int outputs;
    private final Penalty penalty;
    private final Options asked;
    private final boolean onPath;

    /** The figures here are for a loss whose curvature is at most about 1, as that of classes is. */
    private final double curvatureScale;

    /** A fit {@code onPath} is one of many along a path of penalties, and so takes only a few steps. */
    SolverPlan(TrainingRows rows, Penalty penalty, Options asked, boolean onPath) {
        this.engine = rows.engine();
        this.moments = rows.moments();
        this.family = rows.family();
        this.outputs = penalty.outputs;
        this.penalty = penalty;
        this.asked = asked;
        this.onPath = onPath;
        this.curvatureScale = rows.family().classes() > 0 ? 1 : rows.nullCurvature();
    }

    /**
     * Whether to take the dual form, when the choice is open and there is no warm start. It is the faster one only for the
     * plain method in one partition, which beats the primal form on a few cores. The randomized method takes it wherever it can, since it has a subspace to draw for every row.
     */
    boolean prefersDual() {
        if (asked.method() == MethodName.RANDOMIZED || !hasDual()) {
            return hasDual();
        }
        boolean alone = asked.layout().counts().isEmpty()
                ? engine.cores() <= FEW_CORES && fewestPartitions() == 1
                : askedPartitions() == 1;
        return asked.method() != MethodName.CONJUGATE
                && (!asked.isAutomatic() || (outputs > 1 && alone))
                && isWideAndSparse()
                && suitsPlainDual()
                && crossTableEntries() == 0;
    }

    /** A row's step needs a convex loss that is finite at every margin. */
    boolean hasDual() {
        return penalty.lambda > 0 && family.isConvex() && (!family.link().hasUnit() || family instanceof Gaussian);
    }

    private boolean suitsPlainDual() {
        return penalty.isStronglyConvex() && penalty.rowCurvature(moments) * curvatureScale <= DUAL_CURVATURE;
    }

    private boolean isWideAndSparse() {
        return moments.density() < VERY_SPARSE && !affordsFullBlocks();
    }

    /** Whether a full block for each output costs no more than a few seconds and a few hundred megabytes. */
    private boolean affordsFullBlocks() {
        double size = moments.width() + 1.0;
        return outputs * size * size * size <= 2e10 && outputs * size * Math.max(size, 3000) <= 5e7;
    }

    private long askedPartitions() {
        return asked.layout().counts().stream()
                .mapToLong(Integer::longValue)
                .reduce(1, (a, b) -> Math.min(a * b, Integer.MAX_VALUE));
    }

    private int fewestPartitions() {
        return (int) Math.ceil((moments.entries() + (double) moments.rows() * outputs) / MOST_ENTRIES);
    }

    /** The partitions that the user has asked for, or else so many. */
    private int partitionsOr(int usual) {
        if (asked.layout().counts().isEmpty()) {
            return usual;
        }
        if (askedPartitions() > Math.min(moments.rows(), MOST_PARTITIONS)) {
            throw new InputException("Option `subdomains` asks for " + askedPartitions() + " partitions of "
                    + Numbers.count(moments.rows(), "row") + ". Ask for fewer.");
        }
        return (int) askedPartitions();
    }

    /** A partition of a model with effects holds every feature of its rows, and a few copies of them at times. */
    int partitionsOfEffects(int factors) {
        double numbers = moments.rows() * (moments.width() + factors + 4.0);
        return partitionsOr((int) Math.ceil(Math.max(
                Math.min(engine.cores(), numbers / WORK_OF_A_TASK),
                numbers / (engine.isInProcess() ? MOST_ENTRIES : MOST_ENTRIES / 4))));
    }

    /** Deals the engine's rows out. The dual form needs every partition to be a fair sample of them. */
    void partition(boolean dual) {
        boolean chosen = !asked.layout().counts().isEmpty();
        // A pass over categories sums the pairs of each row's entries. Its result is large, and is best not sent.
        boolean crossed =
                !dual && !moments.isDense() && penalty.structure.groups().size() > 1;
        double work = moments.entries() * outputs * (crossed ? moments.entries() / moments.rows() / 2 : 1);
        int useful = (int) Math.max(1, Math.min(engine.cores(), work / WORK_OF_A_TASK));
        // Partitions of the dual form that work at once need more passes than one, which a few cores do not earn back.
        useful = dual && useful <= FEW_CORES ? 1 : useful;
        int wanted = partitionsOr(Math.max(useful, fewestPartitions()));
        if ((wanted == 1 || crossed) && !chosen) {
            engine.gather();
        }
        int width = moments.width();
        boolean compact = !dual && isWideAndSparse();
        Parts.Work<List<RowBlock>, RowPartition> assembly =
                blocks -> compact ? RowPartition.compact(blocks, width) : RowPartition.of(blocks, width);
        boolean unfair = dual && wanted > 1;
        if (unfair || (chosen || compact || dual ? wanted != engine.partitions() : useful > engine.partitions())) {
            engine.deal(wanted, assembly);
        } else if (compact) {
            engine.change(rows -> assembly.on(rows.blocks()));
        }
    }

    /**
     * The proximal term is not needed where one partition at a time works on sparse rows under a fair penalty. Methods that
     * extrapolate the residuals, or read old ones, do not bear a centre that moves fast.
     */
    DualSettings dualSettings(Choices choices) {
        MethodName method = choices.method();
        boolean steady =
                method == MethodName.MOMENTUM || method == MethodName.UNIFIED || method == MethodName.ASYNCHRONOUS;
        boolean alone = engine.partitions() == 1
                || method == MethodName.SUCCESSIVE
                || Integer.valueOf(1).equals(choices.byName().get(Setting.BATCH.name()));
        boolean plain = penalty.isStronglyConvex()
                && (steady || (alone && moments.density() < VERY_SPARSE && suitsPlainDual()));
        double theta = Objects.requireNonNullElse(Setting.PROXIMAL.in(asked.settings()), plain ? 0.0 : THETA);
        if (theta == 0 && !penalty.isStronglyConvex()) {
            throw new InputException(
                    "Option `proximal=0` needs an L2 penalty on every feature. Leave it out, or give option `elastic-net` below 1.");
        }
        choices.byName().put(Setting.PROXIMAL.name(), theta);
        // The rotated rows are dense, and L1 or bounds cost a small quadratic program for each output at every
        // iteration.
        int width = moments.width();
        boolean rotates = theta > 0
                && penalty.free.isEmpty()
                && width <= (penalty.isSmooth() ? 1000 : 300)
                && (moments.isDense() || (double) moments.rows() * width <= 2e7);
        return new DualSettings(
                theta,
                !asked.has(Setting.PROXIMAL),
                rotates,
                steady ? 0.2 : 1,
                choices.byName().get(Setting.SEED.name()) instanceof Integer seed ? seed : 0);
    }

    /** How many deviations a feature's mean may be before it is subtracted. It slows the dual form, but costs the primal only digits. */
    double largestMean(boolean dual) {
        return !penalty.freeIntercept || !penalty.bounds.isEmpty() ? Double.POSITIVE_INFINITY : dual ? 0.5 : 100;
    }

    /** The method and its settings in one of the forms. */
    Choices choices(boolean dual) {
        boolean automatic = asked.isAutomatic();
        Traits traits = dual
                ? new Traits(automatic, 1, engine.partitions(), 0, false, false)
                : new Traits(automatic, 1.0 / outputs, 1, memory(), false, penalty.lambda == 0);
        return Choices.of(
                asked,
                new Advice(
                        asked.methodOr(dual ? MethodName.PEACEMAN_RACHFORD : MethodName.CONJUGATE),
                        traits,
                        new Layout(List.of(engine.partitions()), null),
                        0,
                        false,
                        false,
                        automatic
                                ? Set.of(Setting.SEED, Setting.BATCH, Setting.SAMPLING, Setting.PROXIMAL)
                                : dual ? Set.of(Setting.PROXIMAL) : Set.of()));
    }

    /** Whether a search for aliases in such a matrix costs no more than a few seconds. */
    boolean affordsAliases(GramMatrices grams) {
        double size = grams.features().length + 1.0;
        return size <= MOST_ALIASED + 1 && size * (size / 2 + grams.levels().count()) < Math.min(room(), MOST_ENTRIES);
    }

    /** Fewer steps serve vectors that are long beside a pass, which would keep the driver busy and fill its memory. */
    @Override
    public int memory() {
        int size = penalty.size();
        return size <= (moments.density() < VERY_SPARSE ? 10_000 : 100_000)
                ? 40
                : Math.max(2, Math.min(8, 20_000_000 / size));
    }

    @Override
    public boolean affordsNewton(int[] features, int iteration) {
        double passes = (penalty.isSmooth() && !isExact() ? SMOOTH_PASSES : NONSMOOTH_PASSES)
                + Math.max(0, iteration - PATIENCE) / 2.0;
        return newtonCost(features) <= passes * passCost();
    }

    /** L-BFGS needs far more passes for the last digits too. */
    private boolean isExact() {
        return penalty.lambda == 0 && penalty.structure.identification() == Structure.Identification.REFERENCES;
    }

    /** Under L1 or bounds, coordinate descent needs the matrix whole. */
    @Override
    public GramMatrices hessian(int[] features) {
        return GramMatrices.exact(
                features,
                outputs,
                penalty.isSmooth() && !moments.isDense() ? penalty.structure.largestGroup() : Levels.NONE);
    }

    @Override
    public boolean isHessianCheap(int[] features) {
        return newtonCost(features) <= SMOOTH_PASSES * passCost();
    }

    @Override
    public double crossTableEntries() {
        boolean open = asked.isAutomatic() && !asked.has(Setting.MEMORY) && !onPath && penalty.isSmooth();
        return open ? CrossTables.entriesIfAffordable(moments, penalty.structure.groups(), outputs, room()) : 0;
    }

    private double passCost() {
        return JOB + outputs * (LOSS * moments.rows() + (moments.isDense() ? STREAMED : 1) * moments.entries());
    }

    /** Of summing the Hessian and factorising it. A named method or memory rules Newton out, and so does a smooth path. */
    private double newtonCost(int[] features) {
        double pairs = Math.max(1, outputs * (outputs - 1.0) / 2);
        GramMatrices grams = hessian(features);
        double size = grams.features().length + 1.0;
        double levels = grams.levels().count();
        if (!asked.isAutomatic()
                || asked.has(Setting.MEMORY)
                || (onPath && penalty.isSmooth())
                || pairs * size * size / 2 + levels * size > Math.min(room(), MOST_ENTRIES)) {
            return Double.POSITIVE_INFINITY;
        }
        double entries = 1
                + Arrays.stream(features).mapToDouble(j -> moments.counts()[j]).sum() / moments.rows();
        double perRow = moments.isDense() ? size * (1 + BLOCKED * size / 2) : entries * entries / 2;
        return pairs * moments.rows() * perRow
                + levels * size * (LOSS + BLOCKED * size / 2)
                + (penalty.isSmooth() ? 1 : 3) * BLOCKED * Math.pow(size * outputs, 3) / 3;
    }

    /** How many numbers a pass may bring to the driver beside the gradient. */
    private double room() {
        return engine.mostNumbers() - penalty.size();
    }

    /** A shared block that has not finished the fit after five measurements gives way to one for each output. */
    @Override
    public BlockShape blocks(int refreshes) {
        if (!moments.isDense()) {
            return frequentFeatures();
        }
        int width = moments.width();
        int[] all = IntStream.range(0, width).toArray();
        double wanted = Math.max(3000, 4.0 * width);
        double sample = moments.rows() <= wanted ? Double.POSITIVE_INFINITY : wanted;
        if (affordsFullBlocks()
                && (outputs < MANY_OUTPUTS || refreshes >= 5)
                && Math.min(moments.rows(), outputs * sample) * (width + outputs) < 4 * room()) {
            return new BlockShape(BlockShape.Kind.SAMPLED_BLOCKS, all, sample);
        }
        return width * (width + 3.0) / 2 < Math.min(room(), WHOLE_NUMBERS)
                ? new BlockShape(BlockShape.Kind.SHARED_BLOCK, all, Double.POSITIVE_INFINITY)
                : BlockShape.DIAGONAL;
    }

    /** The blocks have at most a number for every 30 entries, and their sample about 150 rows of their rarest feature. */
    private BlockShape frequentFeatures() {
        int width = moments.width();
        double whole = onPath ? PATH_NUMBERS : WHOLE_NUMBERS;
        double numbers = outputs * Math.pow(width + 1.0, 2) / 2 <= whole
                ? whole
                : Math.min(onPath ? PATH_NUMBERS : FREQUENT_NUMBERS, outputs * moments.entries() / 30);
        int size = (int) Math.sqrt(2 * Math.max(0, Math.min(room(), numbers)) / outputs);
        if (size < 2) {
            return BlockShape.DIAGONAL;
        }
        double[] counts = IntStream.range(0, width)
                .mapToDouble(j -> penalty.fixed.get(j) ? 0 : moments.counts()[j])
                .toArray();
        int[] features =
                Arrays.stream(Dense.largest(counts, width, size)).sorted().toArray();
        double rarest =
                Arrays.stream(features).mapToDouble(j -> counts[j]).min().orElse(0);
        return new BlockShape(
                BlockShape.Kind.FREQUENT_FEATURES,
                features,
                rarest > 300 ? 150 / rarest * moments.rows() : Double.POSITIVE_INFINITY);
    }

    /** The dearer a measurement is, and the less the Hessian still changes, the longer it is kept. */
    @Override
    public int refreshInterval(BlockShape shape, int iteration) {
        int interval = shape.isCheap(outputs) && shape.kind() != BlockShape.Kind.SHARED_BLOCK
                ? Math.min(10, 2 + iteration / 2)
                : shape.kind() == BlockShape.Kind.FREQUENT_FEATURES
                        ? Math.min(40, 2 + iteration)
                        : Math.max(4, 3 * iteration / 2);
        return Math.max(interval, onPath ? 12 : 0);
    }
}
