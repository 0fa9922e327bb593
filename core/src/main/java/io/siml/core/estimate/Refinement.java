package io.siml.core.estimate;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.MapOperator;
import io.siml.core.map.Mapper;
import io.siml.core.map.SkyGrid;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * Maximum likelihood for uncorrelated sources: a power per pixel and a noise per sensor, by multiplicative updates from
 * SiML's fit. The number of rounds regularises it.
 */
public final class Refinement {
    private static final int COLD_ROUNDS = 20;
    private static final int WARM_ROUNDS = 8;
    /** SiML's share in a warm start. Without it the rounds would add up over windows, and fit the noise. */
    private static final double FRESH_SHARE = 0.3;
    /** An unchanged sky gives at most about 6 standard errors at its worst pixel. */
    private static final double CHANGE_IN_STANDARD_ERRORS = 7.5;
    /** A pixel that starts at 0 stays there, so none starts below this share of the peak. */
    private static final double START_FLOOR = 1e-3;

    /** Pixels below this multiple of the median pixel count as empty when the noise is fitted. */
    private static final double EMPTY_BELOW = 7;

    private static final int NOISE_ROUNDS = 4;
    private static final double MAX_NOISE_OVER_FLOOR = 1.05;
    private static final double NOISE_FLOOR = 1e-8;
    private static final double LEAST_SHARE_OF_FLOOR = 1e-4;
    private static final int MAX_SURROUND_PIXELS = 256;

    /**
     * A sky and its sensors' noise.
     *
     * @param powers for the grid's points, and then for those of the surrounding sky if there is one
     */
    public record Model(double[] powers, double[] noises) {}

    /**
     * One window's outcome.
     *
     * @param misfit each pixel's gain in one more round; the next window's gains differ from it if the sky has changed
     */
    public record Fit(Model model, double[] misfit, int rounds) {}

    /** The factors by which one round multiplies a model. */
    private record Gains(double[] powers, double[] noises) {}

    /** U with Uᴴ U = S. */
    private final ZMatrixRMaj root;

    private final long snapshots;
    private final LinearAlgebra algebra;
    private final double meanPower;
    private final double noiseFloor;
    private final Model fresh;
    private final int fieldPoints;
    private final MapOperator field;
    private final Optional<MapOperator> surround;

    /**
     * With {@code withSurround}, a coarse sky beside a narrow field takes up the sources outside it.
     *
     * @param startMap SiML's intensities on a mapper's grid
     */
    public Refinement(
            ZMatrixRMaj covariance,
            long snapshots,
            Function<Mapper, double[]> startMap,
            double simlNoise,
            double noiseFloor,
            Mapper mapper,
            boolean withSurround,
            LinearAlgebra algebra) {

        this.snapshots = snapshots;
        this.noiseFloor = noiseFloor;
        this.algebra = algebra;
        this.meanPower = Matrices.trace(covariance) / covariance.numRows;
        this.root = algebra.choleskyOfLeadingBlock(Matrices.shifted(covariance, NOISE_FLOOR * meanPower));
        if (root.numRows < covariance.numRows) {
            throw new ArithmeticException("the covariance has negative eigenvalues");
        }
        Optional<Mapper> sky =
                withSurround ? Optional.of(mapper.on(surroundGrid(mapper.manifold()))) : Optional.empty();
        double[] inside = startMap.apply(mapper);
        double[] outside = sky.map(startMap).orElse(new double[0]);
        this.fieldPoints = inside.length;
        this.fresh = startFrom(join(inside, outside), simlNoise, mapper.grid(), sky.map(Mapper::grid));
        // Maps of the model's inverse span the ratio of its largest eigenvalue to the noise.
        double range = Matrices.norm(covariance.data) / noiseFloor;
        double tolerance = algebra.isSingle()
                ? Math.min(Mapper.COARSEST_TOLERANCE, 1e-2 * Math.sqrt(covariance.numRows) / range)
                : Math.min(Mapper.TOLERANCE_IN_DOUBLE, 1e-3 / range);
        this.field = mapper.withFalloff().operator(tolerance);
        this.surround = sky.map(each -> each.operator(tolerance));
    }

    /** From SiML's fit alone. */
    public Fit cold() {
        return improve(fresh, COLD_ROUNDS);
    }

    /** From the previous window's model if that still explains the data, and otherwise cold. */
    public Fit warm(Fit previous) {
        Model old = previous.model();
        if (old.powers().length != fresh.powers().length
                || old.noises().length != fresh.noises().length
                || hasChanged(previous)) {
            return cold();
        }
        return improve(
                new Model(blend(old.powers(), fresh.powers()), blend(old.noises(), fresh.noises())), WARM_ROUNDS);
    }

    /** The powers of the grid's own points. */
    public double[] fieldOf(Model model) {
        return Arrays.copyOf(model.powers(), fieldPoints);
    }

    /**
     * Each sensor's noise. The faint power that is left all over an empty sky looks like noise and is taken from it, so
     * the noise is fitted again without those pixels. If that gives more than the floor, the sky was not empty there.
     */
    public double[] sensorNoise(Model model) {
        double empty = EMPTY_BELOW
                * Extremes.median(
                        Arrays.stream(model.powers()).filter(power -> power > 0).toArray());
        Model sparse = new Model(
                Arrays.stream(model.powers())
                        .map(power -> power < empty ? 0 : power)
                        .toArray(),
                model.noises());
        try {
            double[] noises = afterRounds(sparse, NOISE_ROUNDS).noises();
            return Extremes.median(noises) <= MAX_NOISE_OVER_FLOOR * noiseFloor ? noises : model.noises();
        } catch (ArithmeticException e) {
            // What is left of a noiseless sky can be singular.
            return model.noises();
        }
    }

    /** Two pixels to the finest fringe. */
    private static SkyGrid surroundGrid(Manifold manifold) {
        return new SkyGrid((int) Math.max(8, Math.min(MAX_SURROUND_PIXELS, Math.ceil(4 * manifold.aperture()))), 1);
    }

    private Model startFrom(double[] map, double simlNoise, Grid grid, Optional<Grid> sky) {
        double floor =
                Math.max(START_FLOOR * Arrays.stream(map).map(Math::abs).max().orElse(0), Double.MIN_NORMAL);
        double[] powers =
                Arrays.stream(map).map(value -> Math.max(value, floor)).toArray();
        List<Vector3> around = sky.map(Grid::points).orElse(List.of());
        for (int i = 0; i < around.size(); i++) {
            if (grid instanceof SkyGrid narrow && narrow.frames(around.get(i))) {
                powers[fieldPoints + i] = 0;
            }
        }
        double noise = Math.max(simlNoise, NOISE_FLOOR * meanPower);
        double total = Math.max(meanPower - noise, START_FLOOR * noise);
        double sum = Arrays.stream(powers).sum();
        double[] noises = new double[root.numRows];
        Arrays.fill(noises, noise);
        return new Model(Arrays.stream(powers).map(power -> power / sum * total).toArray(), noises);
    }

    /** A pixel's gain is a mean over N snapshots, so its relative standard error is 1 / √N. */
    private boolean hasChanged(Fit previous) {
        double limit = CHANGE_IN_STANDARD_ERRORS / Math.sqrt((double) snapshots);
        double[] gains = gains(previous.model()).powers();
        return !IntStream.range(0, gains.length)
                .allMatch(p -> Math.abs(Math.log(gains[p] / previous.misfit()[p])) <= limit);
    }

    private Fit improve(Model start, int rounds) {
        Model model = afterRounds(start, rounds);
        return new Fit(model, gains(model).powers(), rounds);
    }

    private Model afterRounds(Model start, int rounds) {
        // The operators are only as fine as the floor needs, and their errors must not outweigh a noise.
        double leastNoise = Math.max(NOISE_FLOOR * meanPower, LEAST_SHARE_OF_FLOOR * noiseFloor);
        Model model = new Model(start.powers().clone(), start.noises().clone());
        for (int round = 0; round < rounds; round++) {
            Gains gains = gains(model);
            Arrays.setAll(model.powers(), p -> model.powers()[p] * gains.powers()[p]);
            Arrays.setAll(model.noises(), i -> Math.max(model.noises()[i] * gains.noises()[i], leastNoise));
        }
        return model;
    }

    /** With K = Σ⁻¹ S Σ⁻¹: (aᴴ K a) / (aᴴ Σ⁻¹ a) for a pixel, and K_ii / (Σ⁻¹)_ii for a sensor. */
    private Gains gains(Model model) {
        ZMatrixRMaj modelled = field.covarianceOf(fieldOf(model));
        surround.ifPresent(sky -> CommonOps_ZDRM.add(
                modelled,
                sky.covarianceOf(Arrays.copyOfRange(model.powers(), fieldPoints, model.powers().length)),
                modelled));
        for (int i = 0; i < modelled.numRows; i++) {
            modelled.setReal(i, i, modelled.getReal(i, i) + model.noises()[i]);
        }
        ZMatrixRMaj inverse = algebra.invertPositive(modelled);
        // As a product of two factors, K keeps its digits beside a bright source.
        ZMatrixRMaj weighted = algebra.gramOfProduct(root, inverse);
        double[] wanted = map(weighted);
        double[] expected = map(inverse);
        Arrays.setAll(wanted, p -> wanted[p] > 0 && expected[p] > 0 ? wanted[p] / expected[p] : 0);
        return new Gains(
                wanted,
                IntStream.range(0, inverse.numRows)
                        .mapToDouble(i -> weighted.getReal(i, i) / inverse.getReal(i, i))
                        .toArray());
    }

    private double[] map(ZMatrixRMaj matrix) {
        return join(
                field.quadraticForm(matrix),
                surround.map(sky -> sky.quadraticForm(matrix)).orElse(new double[0]));
    }

    private static double[] join(double[] first, double[] second) {
        if (second.length == 0) {
            return first;
        }
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    private static double[] blend(double[] previous, double[] fresh) {
        return IntStream.range(0, fresh.length)
                .mapToDouble(i -> (1 - FRESH_SHARE) * previous[i] + FRESH_SHARE * fresh[i])
                .toArray();
    }
}
