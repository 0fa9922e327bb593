package io.siml.core.imaging;

import static java.util.Objects.requireNonNull;

import io.siml.core.InputException;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.CalibrationTag;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.SensorArray;
import io.siml.core.detect.Change;
import io.siml.core.detect.Detection;
import io.siml.core.estimate.Sieve;
import io.siml.core.estimate.Siml;
import io.siml.core.map.IntensityMap;
import io.siml.core.observation.Channel;
import io.siml.core.plan.Plan;
import io.siml.core.plan.PlanCache;
import io.siml.core.source.ChannelData;
import io.siml.core.window.CovarianceSum;
import io.siml.core.window.WindowCovariance;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Images the windows of one array. Whatever the numbers in a window, each method gives a result. It is thread-safe. */
public final class Imager {
    public static final int MIN_SNAPSHOTS = 2;

    private static final int MAX_KNOWN_FREQUENCIES = 10_000;
    private static final int MAX_SIGNIFICANCE_ROWS = 128;

    /**
     * A window's results, in the order of the methods, what to pass in with the channel's next, and what has changed.
     */
    public record Step(List<WindowResult> results, ChannelMemory memory, Optional<Change> change) {}

    private final ArraySetup setup;
    private final ImagingSettings settings;
    private final LinearAlgebra algebra;
    private final double apertureMetres;
    private final PlanCache plans;
    private final Map<Double, Sieve> sieves = new ConcurrentHashMap<>();
    private final AtomicBoolean warnedOfSize = new AtomicBoolean();

    public Imager(SensorArray array, ImagingSettings settings) {
        this(array, settings, LinearAlgebra.fastest());
    }

    public Imager(SensorArray array, ImagingSettings settings, LinearAlgebra algebra) {
        this(new ArraySetup(array, settings), algebra, Runtime.getRuntime().maxMemory());
    }

    /** For one of several imagers in a JVM, which keeps its plans in a sixth of its share of the heap. */
    public Imager(ArraySetup setup, LinearAlgebra algebra, long heapBytes) {
        this.plans = new PlanCache(heapBytes / 6);
        this.setup = setup;
        this.settings = setup.imaging();
        this.algebra = algebra;
        this.apertureMetres = new Manifold(setup.array().layout().positions(), 1).aperture();
    }

    /** A window on its own: one result for each method. */
    public List<WindowResult> image(WindowCovariance window) {
        return image(window, ChannelMemory.EMPTY).results();
    }

    /** One of a channel's windows in turn, warm-started from the one before where that is faster and safe. */
    public Step image(WindowCovariance window, ChannelMemory previous) {
        return image(window, previous, work -> {});
    }

    /** The same, with the detector left to the helpers if one of them is free before it is needed. */
    public Step image(WindowCovariance window, ChannelMemory previous, Executor helpers) {
        CovarianceSum sum = window.sum();
        Layout layout = setup.array().layout();
        checkSize(sum.matrix().numRows, layout.size());
        warnIfTooSmall(window.channel());
        Conditioning conditioning = new Conditioning(setup, window, previous.instrument(), algebra);
        Screening screening = new Screening(conditioning, sum, layout);
        try {
            Screening.Clean clean = screening.clean(settings.exact() ? algebra : algebra.single());
            int[] used = clean.used();
            ChannelMemory memory =
                    !settings.exact() && Arrays.equals(used, previous.used()) ? previous : ChannelMemory.EMPTY;
            double frequency = window.channel().frequencyHz();
            Plan plan = plans.find(frequency, used).orElseGet(() -> setup.plan(frequency, used, algebra));
            WindowAnalysis analysis = new WindowAnalysis(
                    setup, window, conditioning, clean, screening.health(), memory, plan, sieveAt(frequency), algebra);
            SharedWork<Optional<Detection>> detecting = new SharedWork<>(
                    detection(
                            new Detection.Input(
                                    analysis.data(),
                                    window.window(),
                                    conditioning.setting(analysis.data()),
                                    plan.mapper(),
                                    plan.field(),
                                    layout.size()),
                            plan,
                            previous),
                    helpers);
            analysis.findSources().ifPresent(conditioning::inspect);
            Map<Method, Outcome> outcomes = new EnumMap<>(Method.class);
            settings.methods().forEach(method -> outcomes.put(method, attempt(() -> analysis.run(method))));
            Optional<Detection> detection = detecting.get();
            Optional<IntensityMap> significance =
                    detection.flatMap(Detection::significance).map(this::onTheMapsField);
            List<Warning> ofTheInstrument = Warning.join(
                    conditioning.warnings(), conditioning.smearing(plan.finder().aperture()));
            List<WindowResult> results = results(
                    window,
                    screening,
                    Warning.join(ofTheInstrument, analysis.warnings()),
                    analysis.dataForBand(),
                    method -> completed(analysis, method, requireNonNull(outcomes.get(method)), significance));
            plans.keep(frequency, used, plan);
            return new Step(
                    results,
                    (settings.exact() ? ChannelMemory.EMPTY : analysis.memory())
                            .with(conditioning.instrument(), detection.map(Detection::background)),
                    detection.flatMap(Detection::change));
        } catch (InputException | ArithmeticException e) {
            return new Step(
                    results(window, screening, List.of(), Optional.empty(), method -> problem(e)),
                    ChannelMemory.EMPTY.with(conditioning.instrument(), previous.background()),
                    Optional.empty());
        }
    }

    private static void checkSize(int inputs, int sensors) {
        if (inputs != sensors && inputs != 2 * sensors) {
            throw new InputException("the data has " + inputs + " sensors, but the layout lists " + sensors + ".");
        }
    }

    private Supplier<Optional<Detection>> detection(Detection.Input input, Plan plan, ChannelMemory previous) {
        return () -> settings.detection()
                .filter(any -> !plan.finder().isAPoint())
                .map(rules -> Detection.of(
                        input,
                        previous.background(),
                        rules.threshold(),
                        settings.exact() ? algebra : algebra.single()));
    }

    private IntensityMap onTheMapsField(IntensityMap searched) {
        return searched.resampled(settings.grid()
                .withRows(Math.min(MAX_SIGNIFICANCE_ROWS, searched.grid().rows())));
    }

    /** By the layout, not by the window's sensors, so that a channel never flips between sieves. */
    private Sieve sieveAt(double frequencyHz) {
        if (sieves.size() > MAX_KNOWN_FREQUENCIES) {
            sieves.clear();
        }
        return settings.needsSiml()
                ? sieves.computeIfAbsent(
                        frequencyHz,
                        key -> Siml.resolve(settings.sieve(), setup.array().manifoldAt(key), algebra))
                : settings.sieve();
    }

    /** Such a map is right but featureless, and nearly always comes from a missing unit or the wrong speed. */
    private void warnIfTooSmall(Channel channel) {
        if (apertureMetres < setup.array().wavelengthMetres(channel.frequencyHz()) / 100
                && !warnedOfSize.getAndSet(true)) {
            LoggerFactory.getLogger(Imager.class)
                    .warn(
                            "At {} Hz the array is under 1% of a wavelength across, so it resolves nothing. "
                                    + "Check the frequency, the speed and the layout's unit.",
                            channel.frequencyText());
        }
    }

    private Outcome completed(
            WindowAnalysis analysis, Method method, Outcome outcome, Optional<IntensityMap> significance) {
        return outcome instanceof Outcome.Estimate estimate
                ? attempt(() -> analysis.completed(method, estimate, significance))
                : outcome;
    }

    private Outcome attempt(Supplier<Outcome> method) {
        try {
            return method.get();
        } catch (InputException | ArithmeticException e) {
            return problem(e);
        }
    }

    private Outcome problem(RuntimeException cause) {

        return new Outcome.Problem(
                String.valueOf(cause.getMessage()).replaceFirst("\\.$", ""),
                cause instanceof InputException,
                settings.grid());
    }

    private List<WindowResult> results(
            WindowCovariance window,
            Screening screening,
            List<Warning> ofTheSky,
            Optional<ChannelData> data,
            Function<Method, Outcome> outcome) {
        List<Warning> warnings = Warning.join(screening.warnings(), ofTheSky);
        CovarianceSum sum = window.sum();
        WindowResult.Tally tally = new WindowResult.Tally(
                sum.snapshots(), sum.blankedSnapshots(), sum.fill(window.window()), OptionalInt.empty());
        return settings.methods().stream()
                .map(method -> new WindowResult(
                        window.channel(),
                        window.window(),
                        tally,
                        screening.health(),
                        method,
                        outcome.apply(method),
                        settings.site(),
                        WindowResult.joinCalibrations(
                                sum.calibrations().stream().map(CalibrationTag::name)),
                        Optional.empty(),
                        warnings,
                        Optional.empty(),
                        data))
                .toList();
    }
}
