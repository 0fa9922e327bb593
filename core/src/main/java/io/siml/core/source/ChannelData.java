package io.siml.core.source;

import org.ejml.data.ZMatrixRMaj;

/**
 * What one channel tells of the sources.
 *
 * @param used the rows of the layout that the covariance is of
 * @param snapshots how many independent ones it is worth
 * @param floors each of those sensors' own noise
 * @param widthHz of a bin of time samples; else 0
 * @param share how much of the channel lies within its band, up to 1
 * @param meanSquarePerPower what a power of 1 here adds to the mean square of the time samples; 0 if it is not of those
 */
public record ChannelData(
        double frequencyHz,
        int[] used,
        ZMatrixRMaj covariance,
        double snapshots,
        double[] floors,
        double widthHz,
        double share,
        double meanSquarePerPower) {
    public ChannelData withShare(double part) {
        return new ChannelData(frequencyHz, used, covariance, snapshots, floors, widthHz, part, meanSquarePerPower);
    }
}
