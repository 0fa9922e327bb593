package io.siml.core.detect;

import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.Resolution;
import io.siml.core.map.SkyGrid;

/**
 * Where changes are looked for: the whole sky if that can be afforded, since an event outside a map has side lobes in
 * it.
 *
 * @param beam in the units of the grid's points
 */
public record SearchField(Grid grid, double beam) {
    private static final double PIXELS_PER_BEAM = 2.5;
    private static final int LEAST_ROWS = 16;
    private static final int MOST_ROWS = 384;

    public static SearchField of(Grid map, Manifold manifold) {
        double beam = Math.min(1.5, 1 / manifold.aperture());
        if (map.nearField()) {
            Vector3 middle = map.point(map.rows() / 2.0, map.columns() / 2.0);
            beam *= manifold.positions().stream()
                    .mapToDouble(middle::distanceTo)
                    .average()
                    .orElseThrow();
        }
        Grid whole = map instanceof SkyGrid sky
                ? (sky.elevation() < 45 && !isLevel(manifold)
                        ? new SkyGrid(2, 1, sky.azimuth(), sky.elevation())
                        : new SkyGrid(2, 1))
                : map;
        Grid field = rowsFor(whole, beam) <= MOST_ROWS ? whole : map;
        int rows = Math.min(MOST_ROWS, rowsFor(field, beam));
        // The map's own plan serves if it is about as fine.
        boolean own = field.withRows(map.rows()).equals(map)
                && map.rows() >= rows - LEAST_ROWS / 2
                && 2 * map.rows() <= 3 * rows;
        return new SearchField(own ? map : field.withRows(rows), beam);
    }

    /**
     * An array that stands upright, as an acoustic camera does, looks toward its map's centre and not at the zenith.
     */
    private static boolean isLevel(Manifold manifold) {
        return 4 * manifold.spread(new Vector3(0, 0, 1))
                < Math.max(manifold.spread(new Vector3(1, 0, 0)), manifold.spread(new Vector3(0, 1, 0)));
    }

    private static int rowsFor(Grid field, double beam) {
        return LEAST_ROWS * (int) Math.min(1000, Math.ceil(PIXELS_PER_BEAM * width(field) / beam / LEAST_ROWS));
    }

    private static double width(Grid grid) {
        if (grid instanceof PlaneGrid plane) {
            return Math.max(plane.x1() - plane.x0(), plane.y1() - plane.y0());
        }
        return grid instanceof SkyGrid sky ? 2 * sky.extent() : Math.PI;
    }

    /** Across the field. */
    public double beams() {
        return width(grid) / beam;
    }

    public double beamsBetween(Vector3 one, Vector3 other) {
        return new Resolution(grid, beam).beamsBetween(one, other);
    }
}
