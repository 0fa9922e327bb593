package io.siml.core.map;

import java.util.ArrayList;
import java.util.List;

/** Finds a map's local maxima and places them between the pixels. */
public final class PeakFinder {
    private PeakFinder() {}

    /** The brightest local maxima, brightest first. There is no threshold. */
    public static List<Peak> brightest(IntensityMap map, int count) {
        List<Peak> peaks = new ArrayList<>();
        float[] values = map.values();
        int columns = map.grid().columns();
        int rows = map.grid().rows();
        for (int row = 0; row < rows && count > 0; row++) {
            int below = row > 0 ? -columns : 0;
            int above = row + 1 < rows ? columns : 0;
            for (int column = 0, at = row * columns; column < columns; column++, at++) {
                // Nearly all pixels fail against the four beside them, which is quick to see.
                float value = values[at];
                boolean beaten = Float.isNaN(value)
                        || (column > 0 && values[at - 1] > value)
                        || (column + 1 < columns && values[at + 1] > value)
                        || values[at + below] > value
                        || values[at + above] > value;
                if (!beaten && isMaximum(map, row, column)) {
                    keep(interpolate(map, row, column), peaks, count);
                }
            }
        }
        return List.copyOf(peaks);
    }

    /** Puts a peak among the brightest, after those that are as bright. */
    private static void keep(Peak peak, List<Peak> brightest, int count) {
        int place = brightest.size();
        while (place > 0 && brightest.get(place - 1).value() < peak.value()) {
            place--;
        }
        if (place < count) {
            brightest.add(place, peak);
        }
        if (brightest.size() > count) {
            brightest.remove(count);
        }
    }

    /** Of equal neighbours only the first counts. Comparisons with NaN fail, so the edge hides nothing. */
    private static boolean isMaximum(IntensityMap map, int row, int column) {
        float value = map.at(row, column);
        for (int neighbour = 0; neighbour < 9; neighbour++) {
            float other = map.at(row - 1 + neighbour / 3, column - 1 + neighbour % 3);
            if (other > value || (other == value && neighbour < 4)) {
                return false;
            }
        }
        return !Float.isNaN(value);
    }

    /** The top of the quadratic through the 3 × 3 pixels, or of one parabola per axis where that has none nearby. */
    private static Peak interpolate(IntensityMap map, int row, int column) {
        double centre = map.at(row, column);
        double right = map.at(row, column + 1);
        double left = map.at(row, column - 1);
        double above = map.at(row + 1, column);
        double below = map.at(row - 1, column);
        double slopeX = (right - left) / 2;
        double slopeY = (above - below) / 2;
        double curveX = right - 2 * centre + left;
        double curveY = above - 2 * centre + below;
        double twist = ((double) map.at(row + 1, column + 1)
                        - map.at(row + 1, column - 1)
                        - map.at(row - 1, column + 1)
                        + map.at(row - 1, column - 1))
                / 4;

        double determinant = curveX * curveY - twist * twist;
        double shiftX = (twist * slopeY - curveY * slopeX) / determinant;
        double shiftY = (twist * slopeX - curveX * slopeY) / determinant;
        if (!(determinant > 0 && Math.abs(shiftX) <= 1 && Math.abs(shiftY) <= 1)) {
            shiftX = curveX < 0 ? -slopeX / curveX : 0;
            shiftY = curveY < 0 ? -slopeY / curveY : 0;
        }
        Grid grid = map.grid();
        if (!grid.covers(row + shiftY, column + shiftX)) {
            shiftX = 0;
            shiftY = 0;
        }
        double value = centre + rise(slopeX, shiftX) + rise(slopeY, shiftY);
        return new Peak(grid.point(row + shiftY, column + shiftX), value);
    }

    /** At the edge the slope is NaN, and the shift 0. */
    private static double rise(double slope, double shift) {
        return shift == 0 ? 0 : slope * shift / 2;
    }
}
