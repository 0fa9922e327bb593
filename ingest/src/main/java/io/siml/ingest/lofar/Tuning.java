package io.siml.ingest.lofar;

import io.siml.core.InputException;
import io.siml.core.frontend.Subbands;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * What a station observed, as far as the user, the recording's name and the CalTable say.
 *
 * @param subbands of the receiver mode
 */
public record Tuning(OptionalDouble frequencyHz, Optional<Subbands> subbands) {
    private static final Pattern SUBBAND = Pattern.compile("(?i)(?<![a-z])(?:sb|subband)[_-]?(\\d{1,3})(?!\\d)");
    private static final Pattern MODE = Pattern.compile("(?i)(?<![a-z])(?:rcu[_-]?)?mode[_=-]?([1-7])(?!\\d)");
    private static final Pattern HIGH_BAND = Pattern.compile("(?i)(?<![a-z])hba");

    /** A frequency wins over a subband, and that over the one in an XST's name. */
    public static Tuning of(
            String fileName, OptionalDouble frequencyHz, OptionalInt subband, Optional<Subbands> ofTable) {
        Optional<Subbands> ofName = numberIn(fileName, MODE).map(Tuning::ofMode);
        Optional<Subbands> band = ofName.or(() -> ofTable);
        Optional<Integer> number = subband.stream()
                .boxed()
                .findFirst()
                .or(() -> numberIn(fileName, SUBBAND).filter(any -> isXst(fileName)));
        if (frequencyHz.isPresent() || number.isEmpty()) {
            return new Tuning(
                    frequencyHz, band.filter(known -> frequencyHz.stream().allMatch(known::holds)));
        }
        if (number.get() < 1 || number.get() >= Subbands.COUNT) {
            throw new InputException(
                    "--subband must be from 1 to " + (Subbands.COUNT - 1) + ", but is " + number.get() + ".");
        }
        if (band.isEmpty() && HIGH_BAND.matcher(fileName).find()) {
            throw new InputException(fileName
                    + " is of the high band, whose subbands depend on the receiver mode. Give"
                    + " --frequency, or the CalTable as --gains.");
        }
        return new Tuning(OptionalDouble.of(band.orElse(Subbands.LOW_BAND).frequencyHz(number.get())), band);
    }

    public static boolean isXst(String fileName) {
        return fileName.toLowerCase(Locale.ROOT).contains("xst");
    }

    /** Mode 6 samples at 160 MHz, and the others at 200. */
    static Subbands ofMode(int mode) {
        return switch (mode) {
            case 5 -> new Subbands(100e6, Subbands.LOW_BAND.widthHz());
            case 6 -> new Subbands(160e6, 160e6 / 1024);
            case 7 -> new Subbands(200e6, Subbands.LOW_BAND.widthHz());
            default -> Subbands.LOW_BAND;
        };
    }

    private static Optional<Integer> numberIn(String name, Pattern pattern) {
        return pattern.matcher(name).results().findFirst().map(found -> Integer.valueOf(found.group(1)));
    }
}
