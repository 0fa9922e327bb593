package io.siml.core.map;

import io.siml.core.InputException;
import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** The pixels of a map. Rows and columns count from 0, from the bottom left as in a FITS image. */
public sealed interface Grid extends Serializable permits SkyGrid, SphereGrid, PlaneGrid {
    int MAX_PIXELS = 2048;

    int rows();

    int columns();

    /** Where a pixel, or a place between pixels, lies: a unit direction, or in the near field a point in metres. */
    Vector3 point(double row, double column);

    /** The inverse of {@link #point}, with {@link #columnOf}. */
    double rowOf(Vector3 point);

    double columnOf(Vector3 point);

    /** Whether the map has a value there. */
    default boolean covers(double row, double column) {
        return true;
    }

    default boolean nearField() {
        return false;
    }

    /** The indices, row by row, of the pixels that have values. */
    default int[] coveredPixels() {
        return IntStream.range(0, rows() * columns())
                .filter(pixel -> covers(Math.floorDiv(pixel, columns()), pixel % columns()))
                .toArray();
    }

    /** The points of the {@link #coveredPixels}. */
    default List<Vector3> points() {
        return Arrays.stream(coveredPixels())
                .mapToObj(pixel -> point(Math.floorDiv(pixel, columns()), pixel % columns()))
                .toList();
    }

    /**
     * One steering vector a row, for points of this grid's kind. With {@code falloff}, near ones fall with distance.
     */
    default ZMatrixRMaj steering(Manifold manifold, List<Vector3> points, boolean falloff) {
        if (!nearField()) {
            return manifold.steering(points);
        }
        return falloff ? manifold.fallingSteering(points) : manifold.nearSteering(points);
    }

    /** A point in a few words for people. */
    default String describe(Vector3 point) {
        return nearField()
                ? String.format(Locale.ROOT, "x %.2f m, y %.2f m", point.east(), point.north())
                : String.format(Locale.ROOT, "az %.1f, el %.1f", point.azimuthDegrees(), point.elevationDegrees());
    }

    static void checkPixels(int pixels) {
        if (pixels < 2 || pixels > MAX_PIXELS) {
            throw new InputException("pixels must be from 2 to " + MAX_PIXELS + ", but is " + pixels + ".");
        }
    }

    /** The same field with another number of rows. */
    default Grid withRows(int rows) {
        if (this instanceof SkyGrid sky) {
            return new SkyGrid(rows, sky.extent(), sky.azimuth(), sky.elevation());
        }
        return this instanceof PlaneGrid plane
                ? new PlaneGrid(rows, plane.x0(), plane.x1(), plane.y0(), plane.y1(), plane.z())
                : new SphereGrid(rows);
    }
}
