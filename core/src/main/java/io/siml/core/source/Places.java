package io.siml.core.source;

import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import java.util.List;

/** Where a source can be, and the two ways in which it can move. */
sealed interface Places permits SkyPlaces, PlanePlaces {
    /** The change of a point for a unit step along each of its two coordinates. */
    List<Vector3> axes(Vector3 point);

    /** The point after a step along its {@link #axes}, as far as it may go. */
    Vector3 moved(Vector3 point, double first, double second);

    /** Whether the first coordinate can rise no further. */
    boolean isAtRim(Vector3 point);

    /** Of the places that the array's symmetry makes alike, the one that is reported. */
    Vector3 canonical(Vector3 point);

    /** In degrees or metres. */
    double distance(Vector3 one, Vector3 other);

    /** The width of the beam, in the units of a step. */
    double beam();

    /** A grid over the field with two pixels to the beam. */
    Grid searchGrid();

    /** About how many places in the field the array tells apart. */
    double beams();

    /** Whether a point is of this kind, as one that was stored under other settings may not be. */
    boolean holds(Vector3 point);

    /** Whether a source there belongs to the map. */
    boolean shows(Vector3 point);

    /** Enough pixels for a field of so many beams across, but no more than a map of it would cost. */
    static int pixelsFor(double beamsAcross, Grid map) {
        // In steps, so that neighbouring frequencies and sets of sensors share a grid.
        return (int) Math.max(16, Math.min(Math.max(256, map.rows()), 4 * Math.ceil(beamsAcross / 2)));
    }
}
