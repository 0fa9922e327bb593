package io.siml.core.selfcal;

import java.util.List;
import org.ejml.data.ZMatrixRMaj;

/**
 * The gains that self-calibration has found for one channel, on top of those that the data came with.
 *
 * @param gains for each polarisation, each sensor's real and imaginary part, in the product's phase sign
 * @param solvedNanos the start of the last window whose solution was accepted
 * @param windows how many have been
 * @param sources the names of those that showed in it
 * @param residual the root mean square of what they leave, over that of the baselines used
 */
public record Solution(List<double[]> gains, long solvedNanos, int windows, List<String> sources, double residual) {
    /** Divides the products of two polarisations by their gains, in place. */
    public void apply(ZMatrixRMaj products, int left, int right) {
        Vectors.divide(products, gains.get(left), gains.get(right));
    }
}
