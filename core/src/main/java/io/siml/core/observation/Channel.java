package io.siml.core.observation;

import io.siml.core.InputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;

/** One array at one frequency: the unit that is windowed and imaged. */
public record Channel(String array, double frequencyHz) implements Serializable {
    /** By array, and then by frequency. */
    public static final Comparator<Channel> ORDER =
            Comparator.comparing(Channel::array).thenComparingDouble(Channel::frequencyHz);

    public static final double MIN_FREQUENCY_HZ = 1e-3;

    private static final int MAX_NAME_LENGTH = 200;
    /** Each a thousand times the one before. */
    public static final List<String> UNITS = List.of("Hz", "kHz", "MHz", "GHz");

    public Channel {
        checkName(array);
        if (!(frequencyHz >= MIN_FREQUENCY_HZ && frequencyHz <= 1e18)) {
            throw new InputException("the frequency must be from 0.001 to 1e18 Hz, but is " + frequencyHz + ".");
        }
    }

    public static String checkName(String array) {
        if (array.isEmpty() || array.length() > MAX_NAME_LENGTH) {
            throw new InputException(
                    "an array's name needs 1 to " + MAX_NAME_LENGTH + " characters, but has " + array.length() + ".");
        }
        return array;
    }

    /** The frequency in hertz without an exponent, with just the digits that tell it from any other. */
    public String frequencyText() {
        return BigDecimal.valueOf(frequencyHz).stripTrailingZeros().toPlainString();
    }

    /** For people: with a unit, and seven digits. */
    public static String label(double hertz) {
        int unit = (int) Math.max(0, Math.min(UNITS.size() - 1, Math.log10(hertz) / 3));
        return BigDecimal.valueOf(hertz / Math.pow(1000, unit))
                        .round(new MathContext(7))
                        .stripTrailingZeros()
                        .toPlainString()
                + " " + UNITS.get(unit);
    }

    /** Equal for equal channels only, and the same in every process. */
    public String key() {
        return array + "/" + frequencyText();
    }
}
