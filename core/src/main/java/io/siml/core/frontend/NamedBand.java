package io.siml.core.frontend;

import io.siml.core.observation.Channel;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A band that has a result of its own.
 *
 * @param frequencyHz that the result stands at: a standard band's nominal frequency, or else the middle
 * @param name such as "1.25 kHz", for a standard band
 */
public record NamedBand(Band edges, double frequencyHz, Optional<String> name) {
    /** The preferred numbers that stand for the ten third octaves of a decade. */
    private static final List<String> NOMINAL = List.of("1", "1.25", "1.6", "2", "2.5", "3.15", "4", "5", "6.3", "8");

    private static final int LAST_THIRD = 119;

    public static NamedBand of(Band edges) {
        return new NamedBand(edges, edges.middleHz(), Optional.empty());
    }

    /** The base-ten bands of IEC 61260 whose nominal frequencies lie in a range, each of so many third octaves. */
    static List<NamedBand> standard(Band range, int thirds) {
        return IntStream.rangeClosed(0, LAST_THIRD)
                .filter(number -> number % thirds == 0)
                .mapToObj(number -> {
                    BigDecimal nominal = new BigDecimal(NOMINAL.get(number % 10)).scaleByPowerOfTen(number / 10);
                    return new NamedBand(
                            new Band(
                                    Math.pow(10, (number - thirds / 2.0) / 10),
                                    Math.pow(10, (number + thirds / 2.0) / 10)),
                            nominal.doubleValue(),
                            Optional.of(nominal.scaleByPowerOfTen(-3 * (number / 30))
                                            .toPlainString() + " " + Channel.UNITS.get(number / 30)));
                })
                .filter(band -> range.holds(band.frequencyHz))
                .toList();
    }

    public double widthHz() {
        return edges.highHz() - edges.lowHz();
    }

    /** How much of a channel counts for this band. A standard band's edge cuts through a bin that has a width. */
    public double shareOf(double channelHz, double channelWidthHz) {
        if (name.isEmpty()) {
            return 1;
        }
        if (channelWidthHz == 0) {
            return channelHz >= edges.lowHz() && channelHz < edges.highHz() ? 1 : 0;
        }
        double inside = Math.min(edges.highHz(), channelHz + channelWidthHz / 2)
                - Math.max(edges.lowHz(), channelHz - channelWidthHz / 2);
        return Math.max(0, Math.min(1, inside / channelWidthHz));
    }
}
