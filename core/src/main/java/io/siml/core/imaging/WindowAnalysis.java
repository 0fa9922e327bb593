package io.siml.core.imaging;

import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.estimate.Beamformers;
import io.siml.core.estimate.Coherence;
import io.siml.core.estimate.Factorisation;
import io.siml.core.estimate.OwnNoise;
import io.siml.core.estimate.Refinement;
import io.siml.core.estimate.SensorFloors;
import io.siml.core.estimate.Sieve;
import io.siml.core.estimate.Siml;
import io.siml.core.estimate.SimlFit;
import io.siml.core.estimate.Sml;
import io.siml.core.estimate.Subspace;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Mapper;
import io.siml.core.map.Peak;
import io.siml.core.map.PeakFinder;
import io.siml.core.plan.Plan;
import io.siml.core.source.ChannelData;
import io.siml.core.source.Source;
import io.siml.core.source.SourceFinder;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.WindowCovariance;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The methods on one window's covariance of good sensors. They share its factorisation and map operator. */
final class WindowAnalysis {
    /** Hann windows that overlap by half share a little of their noise. */
    private static final double FRAMES_PER_INDEPENDENT_ONE = 1.056;

    private final ImagingSettings settings;
    private final LinearAlgebra algebra;
    private final ZMatrixRMaj covariance;
    private final long snapshots;
    private final int[] used;
    private final Layout layout;
    private final Plan plan;
    private final Mapper mapper;
    private final Factorisation factorisation;
    private final OwnNoise own;
    private final SensorFloors floors;
    private final double[] floorByRow;
    private final double noiseFloor;
    private final ChannelData data;
    private final Conditioning conditioning;
    private final Optional<StokesImaging> stokes;

    private final Supplier<Optional<Sighting>> search;

    /** Empty for a channel of a band, and until {@link #findSources}. */
    private Optional<Sighting> sighting = Optional.empty();

    private Optional<ChannelMemory.Sky> sky;
    private @Nullable Beamformers beamformers;

    /** The memory must be for the same sensors, and the sieve not the automatic one. */
    WindowAnalysis(
            ArraySetup setup,
            WindowCovariance window,
            Conditioning conditioning,
            Screening.Clean clean,
            SensorHealth health,
            ChannelMemory memory,
            Plan plan,
            Sieve sieve,
            LinearAlgebra algebra) {
        this.settings = setup.imaging();
        this.algebra = algebra;
        this.covariance = clean.covariance();
        this.snapshots = window.sum().snapshots();
        this.used = clean.used();
        this.layout = setup.array().layout();
        this.sky = memory.sky().filter(previous -> previous.grid().equals(settings.grid()));
        this.plan = plan;
        this.mapper = plan.mapper();
        this.conditioning = conditioning;
        this.stokes = settings.stokes().isEmpty()
                ? Optional.empty()
                : Optional.of(new StokesImaging(settings.stokes(), clean, conditioning.polarised(), mapper, algebra));
        LinearAlgebra fast = settings.exact() ? algebra : algebra.single();
        this.own = clean.own();
        this.factorisation = Factorisation.of(
                new Factorisation.Input(
                        covariance,
                        snapshots,
                        own,
                        plan.siml(),
                        settings.needsSiml() ? Optional.of(forUsedSensors(sieve)) : Optional.empty(),
                        fast),
                memory.subspace(),
                memory.tail().filter(any -> mayTrackTheTail()),
                memory.floors());
        Screening.checkPositive(covariance, factorisation.eigenvalues());
        this.floors = factorisation.floors();
        this.floorByRow = byRow(floors.values());
        Arrays.setAll(floorByRow, row -> Double.isNaN(health.powers()[row]) ? Double.NaN : floorByRow[row]);
        this.noiseFloor = Extremes.middleOfFinite(floorByRow);
        this.data = dataOf(window, clean);
        this.search = () -> setup.frontend().summed()
                ? Optional.empty()
                : Optional.of(new Sighting(
                        setup,
                        window.window(),
                        plan.finder(),
                        List.of(new SourceFinder.Input(data, mapper)),
                        memory.sources()));
    }

    private ChannelData dataOf(WindowCovariance window, Screening.Clean clean) {
        CovarianceSum sum = window.sum();
        int frame = sum.provenance().frameLength();
        double framesPerSecond = sum.ratesHz().values().stream()
                .mapToDouble(Double::doubleValue)
                .max()
                .orElse(0);
        // Streams are independent, and a real signal has each bin at a negative frequency too.
        return new ChannelData(
                window.channel().frequencyHz(),
                used,
                covariance,
                sum.independentSnapshots(layout.size())
                        * clean.knownShare()
                        / (frame > 0 ? FRAMES_PER_INDEPENDENT_ONE : 1),
                floors.values(),
                sum.bins() * framesPerSecond / 2,
                1,
                frame > 0 ? 2 * sum.bins() / frame : 0);
    }

    private double[] byRow(double[] ofUsed) {
        double[] all = new double[layout.size()];
        Arrays.fill(all, Double.NaN);
        IntStream.range(0, used.length).forEach(i -> all[used[i]] = ofUsed[i]);
        return all;
    }

    /** What {@link #run} gave, with all that is not the method's own. */
    Outcome.Estimate completed(Method method, Outcome.Estimate estimate, Optional<IntensityMap> significance) {
        Diagnostics plain = estimate.diagnostics();
        return new Outcome.Estimate(
                estimate.map(),
                estimate.peaks(),
                stokes.map(imaging -> imaging.describe(estimate.sources())).orElse(estimate.sources()),
                estimate.noiseFloor(),
                estimate.sensorFloor(),
                estimate.warm(),
                estimate.figures(),
                estimate.coherence(),
                new Diagnostics(
                        plain.eigenvalues(),
                        plain.bicProfile(),
                        plain.watched(),
                        conditioning.report(),
                        conditioning.subtracted(),
                        stokes.map(imaging -> stokesMaps(imaging, method, estimate.map()))
                                .orElse(Map.of()),
                        significance));
    }

    private Map<Stokes, IntensityMap> stokesMaps(StokesImaging imaging, Method method, IntensityMap map) {
        if (method == Method.MB) {
            return imaging.linear(map, matrix -> Matrices.scaled(matrix, Math.pow(used.length, -2)));
        }
        return method == Method.SIML && !factorisation.fit().compact()
                ? imaging.linear(
                        map,
                        matrix -> factorisation.inSameSieve(matrix).kernel().inMapUnits())
                : imaging.byShares(map);
    }

    /** Before any method runs. Absent for a channel of a band. */
    Optional<List<Source>> findSources() {
        sighting = search.get();
        return sighting.map(Sighting::sources);
    }

    Outcome.Estimate run(Method method) {
        return switch (method) {
            case SIML -> siml();
            case REFINED -> refined();
            case MB -> estimate(Beamformers.matched(covariance, mapper), Figures.ofLoading(0), Optional.empty());
            case MVDR, AAR -> adaptive(method);
            case SML -> sml();
        };
    }

    ChannelMemory memory() {
        Optional<Subspace> tail = mayTrackTheTail() ? factorisation.tail() : Optional.empty();
        return new ChannelMemory(
                used,
                factorisation.head(),
                sky,
                sighting.flatMap(Sighting::memory),
                tail.isPresent() ? Optional.of(floors.memoryBeside(own)) : floors.memory(),
                Optional.empty(),
                Optional.empty(),
                tail);
    }

    /** The tail knows nothing of the leading eigenvalues, or of BIC for small sieves. */
    private boolean mayTrackTheTail() {
        return !settings.bicProfile();
    }

    List<Warning> warnings() {
        return sighting.map(Sighting::warnings).orElse(List.of());
    }

    ChannelData data() {
        return data;
    }

    /** What the channel's band needs of it, if it is in one. */
    Optional<ChannelData> dataForBand() {
        return sighting.isPresent() ? Optional.empty() : Optional.of(data);
    }

    private Outcome.Estimate siml() {
        SimlFit fit = factorisation.fit();
        double[] ofKernel = mapper.map(fit.kernel().inMapUnits());
        return estimate(
                plan.siml().intensities(fit, ofKernel, mapper),
                Figures.of(fit, settings.bicProfile()),
                settings.coherenceReference()
                        .map(reference -> new Coherence(fit.kernel(), ofKernel, reference, mapper, algebra)));
    }

    private Outcome.Estimate refined() {
        SimlFit fit = factorisation.fit();
        Optional<ChannelMemory.Sky> previous = sky;
        sky = Optional.empty();
        Refinement refinement = new Refinement(
                covariance,
                snapshots,
                on -> plan.siml().intensities(fit, on.map(fit.kernel().inMapUnits()), on),
                fit.noise(),
                Extremes.middleOfFinite(floors.values()),
                mapper,
                settings.surround(),
                factorisation.algebra());
        Refinement.Fit refined = previous.map(old -> refinement.warm(old.fit())).orElseGet(refinement::cold);
        double[] noiseByRow = byRow(refinement.sensorNoise(refined.model()));
        Outcome.Estimate estimate = estimate(
                refinement.fieldOf(refined.model()),
                Figures.of(fit, settings.bicProfile()).refinedTo(refined.rounds(), noiseByRow),
                Optional.empty());
        sky = Optional.of(new ChannelMemory.Sky(settings.grid(), refined));
        return estimate;
    }

    private Outcome.Estimate adaptive(Method method) {
        if (beamformers == null) {
            beamformers = new Beamformers(covariance, snapshots, Extremes.middleOfFinite(floors.values()), algebra);
        }
        return estimate(
                method == Method.MVDR ? beamformers.mvdr(mapper) : beamformers.aar(mapper),
                Figures.ofLoading(beamformers.loading()),
                Optional.empty());
    }

    private Outcome.Estimate sml() {
        Sml.Fit fit = new Sml(covariance, settings.noise(), mapper, algebra)
                .fit(Math.min(settings.sources(), used.length - 1), snapshots);
        return estimate(
                mapper.toMap(fit.map()),
                fit.sources(),
                Figures.ofNoise(OptionalDouble.of(fit.noise())),
                Optional.empty());
    }

    private Outcome.Estimate estimate(double[] values, Figures figures, Optional<Coherence> coherence) {
        IntensityMap map = mapper.toMap(values);
        return estimate(
                map,
                sighting.isPresent() ? PeakFinder.brightest(map, settings.peaks()) : List.of(),
                figures,
                coherence);
    }

    private Outcome.Estimate estimate(
            IntensityMap map, List<Peak> found, Figures figures, Optional<Coherence> coherence) {
        List<Peak> peaks = found.stream()
                .limit(settings.peaks())
                .map(peak -> coherence
                        .map(with -> peak.withCoherence(with.at(peak.point())))
                        .orElse(peak))
                .toList();
        return new Outcome.Estimate(
                map,
                sighting.map(seen -> seen.describe(peaks)).orElse(List.of()),
                sighting.map(Sighting::sources).orElse(List.of()),
                noiseFloor,
                floorByRow,
                factorisation.warm(),
                Double.isNaN(noiseFloor) ? figures.withoutNoise() : figures,
                coherence.map(Coherence::map),
                new Diagnostics(
                        factorisation.eigenvalues(),
                        figures.sieve().isPresent() ? factorisation.fit().bicProfile() : new double[0],
                        sighting.map(Sighting::watched).orElse(List.of())));
    }

    /** A sieve shrinks to what the remaining sensors allow, since one bad sensor must not cost the map. */
    private Sieve forUsedSensors(Sieve sieve) {
        int largest = Siml.largestSieve(used.length, settings.noise());
        if (sieve instanceof Sieve.Leading leading) {
            return new Sieve.Leading(Math.min(leading.size(), largest));
        }
        if (sieve instanceof Sieve.Supplied supplied && used.length < layout.size()) {
            // The fit depends on the sieve's span alone, and these eigenvectors span what is left of it.
            ZMatrixRMaj rows = Matrices.select(
                    supplied.columns(),
                    used,
                    IntStream.range(0, supplied.columns().numCols).toArray());
            LinearAlgebra.Eigen span = algebra.eigen(algebra.multiply(rows, Matrices.adjoint(rows)));
            long rank = Arrays.stream(span.values())
                    .filter(value -> value > 1e-12 * span.values()[0])
                    .count();
            return new Sieve.Supplied(Matrices.leading(span.vectors(), used.length, (int) Math.min(rank, largest)));
        }
        return sieve;
    }
}
