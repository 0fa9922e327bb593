package io.siml.core.detect;

import io.siml.core.map.Peak;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a lens is made of. It changes as slowly as the background, so it serves several windows.
 *
 * @param inverse V without the bright sources, packed as a background is
 * @param responses aᴴ V a at the field's points
 * @param points at each pixel, the significance that the background's point source there would have if it were new
 * @param kept the share of V that is left
 * @param spent the weights of the windows that have gone into the background since
 */
public record Focus(
        Purpose purpose,
        float[] inverse,
        float[] responses,
        float[] points,
        List<Peak> bright,
        double kept,
        double spent) {
    /** Of the floor, of √N and of any gain. */
    private static final double MAX_CHANGE = 0.05;

    /**
     * What it was made for.
     *
     * @param root √N, with the background's own noise counted in
     * @param unit of the covariances, which keeps them in the range of single precision
     */
    public record Purpose(SearchField field, Background.Setting setting, double root, double unit) {}

    boolean serves(Purpose now) {
        double[] before = purpose.setting.gains();
        double[] gains = now.setting.gains();
        return purpose.field.equals(now.field)
                && purpose.setting.calibration().equals(now.setting.calibration())
                && Math.abs(now.root / purpose.root - 1) <= MAX_CHANGE
                && Math.abs(now.setting.floor() / purpose.setting.floor() - 1) <= MAX_CHANGE
                && before.length == gains.length
                && IntStream.range(0, gains.length / 2)
                        .map(input -> 2 * input)
                        .noneMatch(at -> Math.hypot(gains[at] - before[at], gains[at + 1] - before[at + 1])
                                > MAX_CHANGE * Math.hypot(before[at], before[at + 1]));
    }

    /** Empty once the background has been renewed. */
    Optional<Focus> after(double weight) {
        return Optional.of(new Focus(purpose, inverse, responses, points, bright, kept, spent + weight))
                .filter(next -> next.spent < 0.99);
    }
}
