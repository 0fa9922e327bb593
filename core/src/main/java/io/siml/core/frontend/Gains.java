package io.siml.core.frontend;

import io.siml.core.InputException;
import io.siml.core.algebra.Extremes;
import io.siml.core.observation.Channel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Complex gains, which the data is divided by.
 *
 * @param table a column per input, at polarisations · sensor + polarisation; one row for all frequencies, or one for
 *     each of LOFAR's 512 subbands
 * @param subbands which those are; if null, they count from the start of any 100 MHz
 * @param frequenciesHz of the rows instead, if there are any; data takes the nearest
 */
public record Gains(
        ZMatrixRMaj table, int polarisations, @Nullable Subbands subbands, double[] frequenciesHz)
        implements Serializable {
    private static final double FAR = 0.1;

    /** The rows' frequencies, so that the log is not flooded. */
    private static final Set<Double> WARNED_OF = ConcurrentHashMap.newKeySet();

    /** Tells one polarisation from two by the count. */
    public static Gains forArray(ZMatrixRMaj table, int sensors) {
        return forArray(table, sensors, new double[0]);
    }

    public static Gains forArray(ZMatrixRMaj table, int sensors, double[] frequenciesHz) {
        if (table.numCols != sensors && table.numCols != 2 * sensors) {
            throw new InputException("there are " + table.numCols + " gains, but the layout lists " + sensors
                    + " sensors, which need " + sensors + ", or " + 2 * sensors + " for two polarisations.");
        }
        if (frequenciesHz.length > 0
                ? table.numRows != frequenciesHz.length
                : table.numRows != 1 && table.numRows != Subbands.COUNT) {
            throw new InputException("gains need 1 row, or " + Subbands.COUNT + " for LOFAR's subbands, but have "
                    + table.numRows + ".");
        }
        // A solver writes NaN for a dead sensor, and a gain of 0 is what flags one.
        ZMatrixRMaj finite = table.copy();
        for (int at = 0; at < finite.getDataLength(); at += 2) {
            if (!Double.isFinite(finite.data[at] + finite.data[at + 1])) {
                Arrays.fill(finite.data, at, at + 2, 0);
            }
        }
        return new Gains(finite, table.numCols / sensors, null, frequenciesHz);
    }

    public Gains in(Subbands band) {
        return new Gains(table, polarisations, band, frequenciesHz);
    }

    /** The gain of an input, at polarisations · sensor + polarisation of so many. */
    public Complex_F64 at(double frequencyHz, int input, int ofPolarisations) {
        int column = input / ofPolarisations * polarisations + Math.min(polarisations - 1, input % ofPolarisations);
        return new Complex_F64(table.getReal(rowAt(frequencyHz), column), table.getImag(rowAt(frequencyHz), column));
    }

    void check(double frequencyHz) {
        if (frequenciesHz.length > 0) {
            warnIfFar(frequenciesHz[rowAt(frequencyHz)], frequencyHz);
        }
        if (subbands != null && !subbands.holds(frequencyHz)) {
            throw new InputException("the gains are for " + subbands + ", but the data is at " + frequencyHz / 1e6
                    + " MHz. Give the table of that receiver mode.");
        }
    }

    private static void warnIfFar(double ownHz, double frequencyHz) {
        if (Math.abs(ownHz - frequencyHz) > FAR * frequencyHz && WARNED_OF.add(ownHz)) {
            LoggerFactory.getLogger(Gains.class)
                    .warn(
                            "Data at {} takes the gains for {}, which are the nearest. Phases seldom hold so far off.",
                            Channel.label(frequencyHz),
                            Channel.label(ownHz));
        }
    }

    int rowAt(double frequencyHz) {
        if (frequenciesHz.length > 0) {
            return Extremes.indexOfMin(Arrays.stream(frequenciesHz)
                    .map(own -> Math.abs(own - frequencyHz))
                    .toArray());
        }
        return Math.floorMod(
                Objects.requireNonNullElse(subbands, Subbands.LOW_BAND).at(frequencyHz), table.numRows);
    }
}
