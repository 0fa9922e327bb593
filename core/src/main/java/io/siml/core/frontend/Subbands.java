package io.siml.core.frontend;

import io.siml.core.InputException;
import java.io.Serializable;
import java.util.Locale;

/** The 512 channels of one of LOFAR's receiver modes. */
public record Subbands(double firstHz, double widthHz) implements Serializable {
    public static final int COUNT = 512;
    public static final Subbands LOW_BAND = new Subbands(0, 200e6 / 1024);

    public Subbands {
        if (!(firstHz >= 0 && widthHz > 0 && Double.isFinite(firstHz + widthHz))) {
            throw new InputException("subbands cannot start at " + firstHz + " Hz and be " + widthHz + " Hz wide.");
        }
    }

    public double frequencyHz(int subband) {
        return firstHz + subband * widthHz;
    }

    /** It may lie outside. */
    public long at(double frequencyHz) {
        return Math.round((frequencyHz - firstHz) / widthHz);
    }

    public boolean holds(double frequencyHz) {
        return at(frequencyHz) >= 0 && at(frequencyHz) < COUNT;
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.0f to %.0f MHz", firstHz / 1e6, frequencyHz(COUNT) / 1e6);
    }
}
