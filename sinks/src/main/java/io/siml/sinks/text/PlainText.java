package io.siml.sinks.text;

import io.siml.core.array.Vector3;
import io.siml.core.imaging.Outcome;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.observation.Channel;
import io.siml.core.source.Source;
import io.siml.sinks.wire.ResultProto;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Short texts for people, the same in every locale. */
public final class PlainText {

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    private PlainText() {}

    /** One line for the terminal. */
    public static String line(WindowResult result) {
        String finding = result.problem()
                .map(problem -> "no map: " + problem)
                .or(() -> result.estimate().map(PlainText::strongest))
                .orElse("");
        return String.join(
                        "  ",
                        TIME.format(result.window().start()),
                        result.channel().array().replaceAll("\\p{Cc}", " "),
                        channel(result),
                        String.join("  ", facts(result)),
                        finding)
                .stripTrailing();
    }

    /** The figures behind a map, a few words each. */
    public static List<String> facts(WindowResult result) {
        List<String> facts = new ArrayList<>();
        facts.add(result.method().id());
        facts.add("N " + result.snapshots());
        facts.add("L " + result.sensors()
                + (result.flagged().isEmpty()
                        ? ""
                        : " of " + (result.sensors() + result.flagged().size())));
        result.tally().channels().ifPresent(channels -> facts.add(channels + " channels"));
        if (result.tally().blanked() > 0) {
            facts.add(result.tally().blanked() + " blanked");
        }
        result.estimate().ifPresent(estimate -> {
            estimate.figures().sieve().ifPresent(sieve -> facts.add("M " + sieve));
            if (estimate.figures().compact()) {
                facts.add("compact");
            }
            if (Double.isFinite(estimate.noiseFloor())) {
                facts.add("floor " + number(estimate.noiseFloor(), 3));
            }
        });
        return facts;
    }

    /** A frequency, or a band as a band. */
    public static String channel(WindowResult result) {
        return result.band()
                .map(band -> band(
                        band.name().isPresent(),
                        result.channel().frequencyHz(),
                        band.edges().lowHz(),
                        band.edges().highHz()))
                .orElse(Channel.label(result.channel().frequencyHz()));
    }

    public static String channel(ResultProto.Result result) {
        return result.hasLowHz()
                ? band(result.hasBand(), result.getFrequencyHz(), result.getLowHz(), result.getHighHz())
                : Channel.label(result.getFrequencyHz());
    }

    private static String band(boolean standard, double hertz, double lowHz, double highHz) {
        return standard ? Channel.label(hertz) + " band" : Channel.label(lowHz) + " to " + Channel.label(highHz);
    }

    /** At most the given significant digits, with an exponent only for very large and small values. */
    public static String number(double value, int digits) {
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        int exponent = rounded.precision() - rounded.scale() - 1;
        return exponent > -4 && exponent < 5
                ? rounded.toPlainString()
                : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    /** A diffuse sky has no point source, and is told by its map's peak. */
    private static String strongest(Outcome.Estimate estimate) {
        Grid grid = estimate.map().grid();
        if (estimate.sources().isEmpty()) {
            return estimate.peaks().stream()
                    .findFirst()
                    .map(peak ->
                            "no point source; peak " + number(peak.value(), 3) + " at " + place(peak.point(), grid))
                    .orElse("");
        }
        Source source = estimate.sources().get(0);
        String strength = source.levelDb().isPresent()
                ? String.format(Locale.ROOT, "%.1f dB", source.levelDb().getAsDouble())
                : number(source.power().value(), 3);
        int others = estimate.sources().size() - 1;
        return "source " + strength + " at " + place(source.point(), grid)
                + source.name()
                        .map(name -> " " + name.replaceAll("\\p{Cc}", " "))
                        .orElse("") + (others > 0 ? ", and " + others + " more" : "");
    }

    private static String place(Vector3 point, Grid grid) {
        return grid.nearField()
                ? String.format(Locale.ROOT, "x %.3f y %.3f", point.east(), point.north())
                : String.format(Locale.ROOT, "az %.1f el %.1f", point.azimuthDegrees(), point.elevationDegrees());
    }
}
