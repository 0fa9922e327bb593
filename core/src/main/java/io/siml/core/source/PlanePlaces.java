package io.siml.core.source;

import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import io.siml.core.map.Grid;
import io.siml.core.map.PlaneGrid;
import java.util.List;

/** The points of a plane in the near field. A source may lie past the map's edge. */
record PlanePlaces(PlaneGrid map, double beam) implements Places {
    static PlanePlaces of(PlaneGrid map, Manifold manifold) {
        double range = manifold.positions().stream()
                .mapToDouble(sensor -> sensor.distanceTo(new Vector3(
                        Math.max(map.x0(), Math.min(map.x1(), sensor.east())),
                        Math.max(map.y0(), Math.min(map.y1(), sensor.north())),
                        map.z())))
                .average()
                .orElseThrow();
        double beam = Math.max(manifold.wavelengthMetres() / 2, range / Math.max(1e-9, manifold.aperture()));
        return new PlanePlaces(map, Math.min(beam, Math.max(map.x1() - map.x0(), map.y1() - map.y0())));
    }

    @Override
    public List<Vector3> axes(Vector3 point) {
        return List.of(new Vector3(1, 0, 0), new Vector3(0, 1, 0));
    }

    @Override
    public Vector3 moved(Vector3 point, double first, double second) {
        return point.plus(new Vector3(first, second, 0));
    }

    @Override
    public boolean isAtRim(Vector3 point) {
        return false;
    }

    @Override
    public Vector3 canonical(Vector3 point) {
        return point;
    }

    @Override
    public double distance(Vector3 one, Vector3 other) {
        return one.distanceTo(other);
    }

    @Override
    public Grid searchGrid() {
        int pixels = Places.pixelsFor(Math.max(map.x1() - map.x0(), map.y1() - map.y0()) / beam, map);
        return new PlaneGrid(pixels, map.x0(), map.x1(), map.y0(), map.y1(), map.z());
    }

    @Override
    public double beams() {
        return (1 + (map.x1() - map.x0()) / beam) * (1 + (map.y1() - map.y0()) / beam);
    }

    @Override
    public boolean shows(Vector3 point) {
        double slack = beam / 4;
        return point.east() >= map.x0() - slack
                && point.east() <= map.x1() + slack
                && point.north() >= map.y0() - slack
                && point.north() <= map.y1() + slack;
    }

    @Override
    public boolean holds(Vector3 point) {
        return point.up() == map.z();
    }
}
