package io.siml.core.monitor;

import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.frontend.Band;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.ArraySetup;
import io.siml.core.imaging.Watch;
import io.siml.core.sky.KnownSource;
import io.siml.core.sky.SkyFrame;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** What an array's alarms need to know of one window's sky: names, and places that raise nothing. */
final class Scene {
    private static final double HORIZON_DEGREES = 5;

    final ArrayReport report;
    final AlertRules rules;

    private final ArraySetup setup;
    private @Nullable List<KnownSource> known;

    Scene(ArrayReport report, ArraySetup setup) {
        this.report = report;
        this.setup = setup;
        this.rules = setup.imaging().detection().orElse(AlertRules.DEFAULT);
    }

    private Optional<SkyFrame> frame() {
        return setup.imaging().site().map(site -> new SkyFrame(site, report.window()));
    }

    private boolean isNear() {
        return setup.imaging().grid().nearField();
    }

    /** Talkers and machines stand on a microphone array's horizon, and are what it is there for. */
    boolean isRadioSky() {
        return !isNear() && setup.array().speedMetresPerSecond() > SensorArray.SPEED_OF_LIGHT / 2;
    }

    Optional<KnownSource> knownAt(Candidate candidate) {
        if (known == null) {
            known = KnownSource.up(setup.imaging().catalogue(), frame(), 0);
        }
        return known.stream()
                .filter(source -> source.near() == isNear() && beams(candidate, source.point()) <= 0.5)
                .min(Comparator.comparingDouble(source -> beams(candidate, source.point())));
    }

    private static double beams(Candidate candidate, Vector3 point) {
        return candidate.field().beamsBetween(candidate.find().point(), point);
    }

    /** A flat array places a source poorly there, and its map's last pixel lies a little inside. */
    boolean isOnTheHorizon(Candidate candidate) {
        Vector3 point = candidate.find().point();
        return isRadioSky()
                && point.up() < 0.35
                && Math.hypot(point.east(), point.north())
                        >= Math.cos(Math.toRadians(HORIZON_DEGREES))
                                - candidate.field().beam() / 3;
    }

    boolean isMuted(Candidate candidate) {
        Vector3 point = candidate.find().point();
        return rules.mutes().stream()
                .anyMatch(mute -> mute.place()
                        .pointIn(frame())
                        .filter(place -> mute.radius() == 0
                                ? beams(candidate, place) <= 1
                                : (isNear() ? place.distanceTo(point) : place.degreesFrom(point)) <= mute.radius())
                        .isPresent());
    }

    boolean isTooLow(Candidate candidate) {
        return !isNear() && candidate.find().point().elevationDegrees() < rules.leastElevation();
    }

    /** Its subject is the track of the source there, or else an id of that form. */
    Alert alert(Alert.Kind kind, Candidate candidate, int rank, String what) {
        Vector3 point = candidate.find().point();
        Band band = candidate.band(report.changes());
        Optional<String> name = knownAt(candidate)
                .map(KnownSource::name)
                .or(() -> setup.imaging().watches().stream()
                        .filter(watch -> watch.pointIn(frame())
                                .filter(place -> beams(candidate, place) <= 0.5)
                                .isPresent())
                        .map(Watch::name)
                        .findFirst());
        long subject = report.readings().stream()
                .filter(reading -> reading.band().highHz() >= band.lowHz()
                        && reading.band().lowHz() <= band.highHz())
                .flatMap(reading -> reading.sources().stream())
                .filter(source -> beams(candidate, source.point()) <= 0.5)
                .flatMapToLong(source -> source.track().stream())
                .findFirst()
                .orElse(Math.floorDiv(report.window().startNanos(), 1_000_000) * 1000 + 999 - rank);
        int channels = candidate.channels().cardinality();
        String message = String.format(
                        Locale.ROOT,
                        what,
                        setup.imaging().grid().describe(point)
                                + name.map(text -> " (" + text + ")").orElse(""))
                + String.format(
                        Locale.ROOT,
                        "  Significance %.0f%s.",
                        candidate.sigma(),
                        report.changes().size() > 1
                                ? ", in " + channels + " of " + report.changes().size() + " channels"
                                : "");
        return new Alert(
                report.array(),
                report.frequencyOf(band),
                kind,
                Long.toString(subject),
                report.window().startNanos(),
                message,
                Optional.empty(),
                new Alert.Details(
                        Optional.of(point), isNear(), OptionalDouble.of(candidate.sigma()), Optional.of(band), name));
    }
}
