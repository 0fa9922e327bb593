package io.siml.core.source;

import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import java.util.List;
import java.util.Optional;

/**
 * Directions. A flat array sees both of its sides alike, so its sources stay on the map's side, and near that side's
 * rim they move by direction cosines, in which its beam keeps its shape.
 */
final class SkyPlaces implements Places {
    private static final Vector3 UP = new Vector3(0, 0, 1);

    /** The least height over the rim. At 0, a flat array's slope toward it would vanish. */
    private static final double RIM = 1e-4;

    /** Spreads of the sensors along the normal, in wavelengths. Past these, the array tells its two sides apart. */
    private static final double FLAT = 0.25;

    private static final double FLAT_ON_A_SPHERE = 1e-3;

    private final Grid map;
    private final Vector3 forward;
    private final Vector3 normal;
    private final double depth;
    private final double width;
    private final double aperture;
    private final boolean oneSided;
    private final boolean thickAlongTheView;
    private final Optional<Vector3> line;

    SkyPlaces(Grid map, Manifold manifold) {
        this.map = map;
        this.forward = map instanceof SkyGrid sky ? sky.forward() : UP;
        this.aperture = manifold.aperture();
        this.normal = manifold.spread(forward) < manifold.spread(UP) ? forward : UP.times(forward.up() < 0 ? -1 : 1);
        this.depth = manifold.spread(normal);
        Vector3 across = perpendicular(normal);
        this.width = Math.max(manifold.spread(across), manifold.spread(normal.cross(across)));
        this.oneSided = depth < (map instanceof SkyGrid ? FLAT : FLAT_ON_A_SPHERE);
        this.thickAlongTheView = manifold.spread(forward) > Math.max(FLAT, Math.sqrt(aperture) / 8);
        this.line = manifold.line();
    }

    private static Vector3 perpendicular(Vector3 unit) {
        return unit.cross(Math.abs(unit.up()) < 0.9 ? UP : new Vector3(0, 1, 0)).unit();
    }

    private boolean isNearRim(Vector3 point) {
        return oneSided && point.dot(normal) < 0.85;
    }

    /** Whether the sensors' spread across the normal says more of the height over the rim than their depth does. */
    private boolean goesByCosine(double height) {
        return width * height >= depth * Math.sqrt(1 - height * height);
    }

    @Override
    public List<Vector3> axes(Vector3 point) {
        if (!isNearRim(point)) {
            Vector3 first = perpendicular(point);
            return List.of(first, point.cross(first));
        }
        double height = Math.max(RIM, point.dot(normal));
        Vector3 around = normal.cross(point).unit();
        return List.of(around.cross(point).times(goesByCosine(height) ? 1 / height : 1), around);
    }

    @Override
    public Vector3 moved(Vector3 point, double first, double second) {
        if (!isNearRim(point)) {
            List<Vector3> axes = axes(point);
            return point.plus(axes.get(0).times(first))
                    .plus(axes.get(1).times(second))
                    .unit();
        }
        double height = Math.max(RIM, point.dot(normal));
        double reach = Math.sqrt(1 - height * height);
        Vector3 around = normal.cross(point).unit();
        Vector3 outward =
                around.cross(normal).times(Math.cos(second / reach)).plus(around.times(Math.sin(second / reach)));
        double angle =
                goesByCosine(height) ? Math.acos(Math.max(-1, Math.min(1, reach + first))) : Math.asin(height) - first;
        angle = Math.max(RIM, Math.min(Math.PI - RIM, angle));
        return outward.times(Math.cos(angle)).plus(normal.times(Math.sin(angle)));
    }

    @Override
    public boolean isAtRim(Vector3 point) {
        return oneSided && point.dot(normal) < 1.5 * RIM;
    }

    /** A line knows only a cone around itself, and gets the cone's direction that is nearest to the map's centre. */
    @Override
    public Vector3 canonical(Vector3 point) {
        if (line.isPresent()) {
            Vector3 axis = line.get();
            Vector3 inward = forward.plus(axis.times(-forward.dot(axis)));
            double along = Math.max(RIM * RIM - 1, Math.min(1 - RIM * RIM, point.dot(axis)));
            return axis.times(along)
                    .plus((inward.dot(inward) > 1e-6 ? inward.unit() : perpendicular(axis))
                            .times(Math.sqrt(1 - along * along)));
        }
        double height = point.dot(normal);
        return oneSided && height < RIM
                ? point.plus(normal.times(Math.max(RIM, -height) - height)).unit()
                : point;
    }

    @Override
    public double distance(Vector3 one, Vector3 other) {
        return one.degreesFrom(other);
    }

    @Override
    public double beam() {
        return Math.min(0.5, 1 / aperture);
    }

    /** Toward its rim, a field's pixels lie too far apart for an array that has depth. */
    @Override
    public Grid searchGrid() {
        if (map instanceof SkyGrid sky && !(thickAlongTheView && sky.extent() > 0.7)) {
            double extent = Math.min(1, sky.extent());
            return new SkyGrid(Places.pixelsFor(2 * extent * aperture, map), extent, sky.azimuth(), sky.elevation());
        }
        return new SphereGrid(Math.min(Math.max(128, map.rows()), Places.pixelsFor(Math.PI * aperture, map)));
    }

    @Override
    public double beams() {
        double area =
                searchGrid() instanceof SkyGrid sky ? Math.min(Math.PI, 4 * sky.extent() * sky.extent()) : 4 * Math.PI;
        return 1 + Math.sqrt(area) * aperture + (line.isPresent() ? 0 : area * aperture * aperture);
    }

    @Override
    public boolean shows(Vector3 point) {
        double slack = beam() / 4;
        return !(map instanceof SkyGrid sky)
                || (point.dot(forward) >= -slack
                        && Math.max(Math.abs(point.dot(sky.left())), Math.abs(point.dot(sky.top())))
                                <= sky.extent() + slack
                        && (sky.elevation() < 0 || point.up() >= -slack));
    }

    @Override
    public boolean holds(Vector3 point) {
        return Math.abs(point.dot(point) - 1) < 1e-9;
    }
}
