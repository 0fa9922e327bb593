package io.siml.core.imaging;

import io.siml.core.InputException;
import io.siml.core.algebra.Extremes;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.CalibrationTag;
import io.siml.core.array.Manifold;
import io.siml.core.array.SensorArray;
import io.siml.core.detect.Background;
import io.siml.core.estimate.HiddenFaults;
import io.siml.core.observation.Polarisations;
import io.siml.core.selfcal.SelfCalibration;
import io.siml.core.selfcal.Subtraction;
import io.siml.core.sky.KnownSource;
import io.siml.core.sky.SkyFrame;
import io.siml.core.source.ChannelData;
import io.siml.core.source.Source;
import io.siml.core.window.WindowCovariance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * What happens to a window's covariance before it is screened: self-calibration, subtraction, and adding up XX and YY.
 */
final class Conditioning {
    /** Faults of the instrument are looked for once in so many windows, and a lost solution a little more often. */
    private static final int CHECK_WINDOWS = 120;

    private static final int RETRY_WINDOWS = 5;

    /** Fewer sensors match a wrong sky by chance too often to be told of faults unasked. */
    private static final int LEAST_SENSORS = 16;

    private static final double SKY_RADIANS_PER_SECOND = 7.29e-5;
    private static final double LEAST_SMEARING_SECONDS = 2;

    private final ArraySetup setup;
    private final WindowCovariance window;
    private final LinearAlgebra algebra;
    private final Manifold manifold;

    /** XX, or XX and YY, in the product's phase sign. */
    private final List<ZMatrixRMaj> own = new ArrayList<>();

    private @Nullable ZMatrixRMaj products;
    private @Nullable List<KnownSource> known;
    private ChannelMemory.Instrument instrument;
    private int[] deaf = {};
    private List<Warning> passing = List.of();
    private List<Subtraction.Taken> subtracted = List.of();

    Conditioning(
            ArraySetup setup,
            WindowCovariance window,
            Optional<ChannelMemory.Instrument> previous,
            LinearAlgebra algebra) {
        this.setup = setup;
        this.window = window;
        this.algebra = algebra.inDouble();
        SensorArray array = setup.array();
        this.manifold = new Manifold(
                array.layout().positions(),
                array.wavelengthMetres(window.channel().frequencyHz()));
        ZMatrixRMaj mean = array.conjugated()
                ? Matrices.conjugate(window.sum().mean())
                : window.sum().mean();
        if (mean.numRows == array.layout().size()) {
            own.add(mean);
        } else {
            own.addAll(List.of(Polarisations.block(mean, 0, 0), Polarisations.block(mean, 1, 1)));
            products = setup.imaging().stokes().isEmpty() ? null : Polarisations.block(mean, 0, 1);
        }
        String calibration = WindowResult.joinCalibrations(
                        window.sum().calibrations().stream().map(CalibrationTag::name))
                .orElse("");
        this.instrument = previous.filter(old -> old.calibration().equals(calibration)
                        && old.solution().stream()
                                .allMatch(solution -> setup.imaging().selfcal()
                                        && solution.gains().size() == own.size()))
                .orElse(new ChannelMemory.Instrument(calibration, Optional.empty(), List.of(), CHECK_WINDOWS));
        if (isSound() && setup.imaging().selfcal()) {
            solve();
        }
        if (isSound() && setup.imaging().subtracts()) {
            subtract();
        }
    }

    private boolean isSound() {
        return window.sum().provenance().flaw().isEmpty() && window.sum().snapshots() >= Imager.MIN_SNAPSHOTS;
    }

    private List<KnownSource> known() {
        if (known == null) {

            known = KnownSource.up(
                    setup.imaging().catalogue(),
                    setup.imaging().site().filter(any -> isRadio()).map(site -> new SkyFrame(site, window.window())),
                    window.channel().frequencyHz());
        }
        return known;
    }

    private List<SelfCalibration.Input> inputs() {
        return own.stream()
                .map(covariance -> {
                    SensorHealth health = Screening.healthOf(
                            covariance, window.sum(), setup.array().layout());
                    double[] powers = health.powers().clone();
                    health.withFlags(deaf, SensorHealth.Reason.DEAF)
                            .flags()
                            .keySet()
                            .forEach(row -> powers[row] = 0);
                    return new SelfCalibration.Input(covariance, powers);
                })
                .toList();
    }

    private SelfCalibration calibration() {
        return new SelfCalibration(inputs(), window.sum().snapshots(), known(), manifold, algebra);
    }

    private void solve() {
        long start = window.window().startNanos();
        boolean thorough =
                instrument.unchecked() >= CHECK_WINDOWS || instrument.solution().isEmpty();
        SelfCalibration.Step step = calibration().solve(instrument.solution(), start, thorough);
        boolean fresh = step.solution()
                .filter(solution -> solution.solvedNanos() == start)
                .isPresent();
        List<Warning> warnings =
                FaultWarnings.of(step.findings(), true, step.solution().isPresent(), setup.array());
        passing = fresh ? List.of() : warnings;
        instrument = new ChannelMemory.Instrument(
                instrument.calibration(),
                step.solution(),
                fresh && thorough ? warnings : instrument.warnings(),
                fresh
                        ? (thorough ? 0 : instrument.unchecked() + 1)
                        : Math.max(CHECK_WINDOWS - RETRY_WINDOWS, thorough ? 0 : instrument.unchecked() + 1));
        step.solution().ifPresent(solution -> {
            IntStream.range(0, own.size()).forEach(p -> solution.apply(own.get(p), p, p));
            if (products != null) {
                solution.apply(products, 0, 1);
            }
        });
    }

    /** The rows that heard nothing even of the sources that were taken out. What is left may be too faint to tell. */
    int[] deaf() {
        return deaf;
    }

    private void findDeaf() {
        ZMatrixRMaj whole = intensity();
        int[] used =
                Screening.healthOf(whole, window.sum(), setup.array().layout()).used();
        deaf = Arrays.stream(HiddenFaults.deaf(
                        Matrices.select(whole, used, used),
                        window.sum().snapshots(),
                        Arrays.stream(used).mapToObj(manifold.positions()::get).toList()))
                .map(i -> used[i])
                .toArray();
    }

    private void subtract() {
        List<KnownSource> wanted = known().stream()
                .filter(source -> setup.imaging().subtracts(source.name()))
                .toList();
        if (wanted.isEmpty()) {
            return;
        }
        findDeaf();
        List<Subtraction> each = inputs().stream()
                .map(input -> new Subtraction(input, wanted, manifold, algebra))
                .toList();
        IntStream.range(0, own.size()).forEach(p -> own.set(p, each.get(p).from(own.get(p))));
        products = products == null ? null : each.get(0).fromProducts(products, each.get(1));
        subtracted = IntStream.range(0, wanted.size())
                .mapToObj(q -> each.stream()
                        .map(part -> part.taken().get(q))
                        .reduce(Subtraction.Taken::plus)
                        .orElseThrow())
                .sorted(Comparator.comparingDouble(source -> -source.power()))
                .toList();
    }

    /** Now and then, without self-calibration: whether the known sources show as they should among these. */
    void inspect(List<Source> found) {
        ImagingSettings settings = setup.imaging();
        if (settings.selfcal()
                || settings.subtracts()
                || settings.site().isEmpty()
                || settings.peaks() == 0
                || manifold.sensors() < LEAST_SENSORS) {
            return;
        }
        boolean due = instrument.unchecked() >= CHECK_WINDOWS;
        List<Warning> warnings = due
                ? FaultWarnings.of(
                        calibration()
                                .inspect(found.stream()
                                        .mapToDouble(source -> source.power().value())
                                        .sum()),
                        false,
                        false,
                        setup.array())
                : instrument.warnings();
        instrument = new ChannelMemory.Instrument(
                instrument.calibration(), Optional.empty(), warnings, due ? 0 : instrument.unchecked() + 1);
    }

    /** I = XX + YY. */
    ZMatrixRMaj intensity() {
        return own.size() == 1 ? own.get(0) : Matrices.combine(own.get(0), 1, own.get(1));
    }

    /** Q, U and V, each as a Hermitian matrix. */
    List<ZMatrixRMaj> polarised() {
        ZMatrixRMaj xy = products;
        if (xy == null
                || own.stream()
                        .anyMatch(covariance ->
                                Arrays.stream(covariance.data).noneMatch(part -> part != 0 && Double.isFinite(part)))) {
            throw new InputException(
                    "--stokes needs two polarisations, but the data has one. For a file that holds both, pass"
                            + " --polarisations 2.");
        }
        if (Arrays.stream(xy.data).noneMatch(part -> part != 0 && Double.isFinite(part))) {
            if (setup.imaging().stokes().stream().anyMatch(parameter -> parameter.compareTo(Stokes.Q) > 0)) {
                throw new InputException(
                        "U and V need the products of x and y, which the data lacks. Send both in one record,"
                                + " in the stream xy, or ask for I and Q alone.");
            }
            return List.of(Matrices.combine(own.get(0), -1, own.get(1)));
        }
        ZMatrixRMaj turned = new ZMatrixRMaj(xy.numRows, xy.numCols);
        Arrays.setAll(turned.data, at -> at % 2 == 0 ? xy.data[at + 1] : -xy.data[at - 1]);
        return List.of(
                Matrices.combine(own.get(0), -1, own.get(1)),
                Matrices.combine(xy, 1, Matrices.adjoint(xy)),
                Matrices.combine(turned, 1, Matrices.adjoint(turned)));
    }

    Background.Setting setting(ChannelData data) {
        double[] gains = report().map(Diagnostics.Selfcal::gains).orElse(new double[0]);
        for (int at = 1; at < gains.length && setup.array().conjugated(); at += 2) {
            gains[at] *= -1;
        }
        return new Background.Setting(
                instrument.calibration(),
                gains,
                Math.max(
                        Extremes.median(data.floors()), 1e-7 * Matrices.trace(data.covariance()) / data.used().length));
    }

    /** For a window in which the sky turns by much of a beam. */
    List<Warning> smearing(double apertureWavelengths) {
        double seconds = (window.window().endNanos() - window.window().startNanos()) / 1e9;
        if (seconds < LEAST_SMEARING_SECONDS || setup.imaging().site().isEmpty() || !isRadio()) {
            return List.of();
        }
        double allowed = 0.5 / apertureWavelengths / SKY_RADIANS_PER_SECOND;
        return seconds <= allowed
                ? List.of()
                : List.of(Warning.of(
                        Warning.Kind.SMEARED,
                        "The sky turns by over half a beam in this window, so its sources are smeared or split."
                                + " Give a --window of %.0fs or less.",
                        Math.max(1, allowed / 2)));
    }

    private boolean isRadio() {
        return setup.array().speedMetresPerSecond() > SensorArray.SPEED_OF_LIGHT / 2;
    }

    List<Warning> warnings() {
        return Warning.join(passing, instrument.warnings());
    }

    Optional<ChannelMemory.Instrument> instrument() {
        return Optional.of(instrument)
                .filter(any ->
                        setup.imaging().selfcal() || setup.imaging().site().isPresent());
    }

    List<Subtraction.Taken> subtracted() {
        return subtracted;
    }

    Optional<Diagnostics.Selfcal> report() {
        int polarisations = own.size();
        double sign = setup.array().conjugated() ? -1 : 1;
        return instrument
                .solution()
                .map(solution -> new Diagnostics.Selfcal(
                        solution.sources(),
                        (window.window().startNanos() - solution.solvedNanos()) / 1e9,
                        solution.residual(),
                        IntStream.range(0, 2 * polarisations * manifold.sensors())
                                .mapToDouble(at -> (at % 2 == 0 ? 1 : sign)
                                        * solution.gains()
                                                .get(at / 2 % polarisations)[at / 2 / polarisations * 2 + at % 2])
                                .toArray()));
    }
}
