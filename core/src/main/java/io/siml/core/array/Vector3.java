package io.siml.core.array;

import java.io.Serializable;

/** A position in metres or a unit direction, in the array's local frame. */
public record Vector3(double east, double north, double up) implements Serializable {
    /** The unit vector at an azimuth (from north through east) and an elevation. */
    public static Vector3 toward(double azimuthDegrees, double elevationDegrees) {
        double azimuth = Math.toRadians(azimuthDegrees);
        double elevation = Math.toRadians(elevationDegrees);
        double level = Math.cos(elevation);
        return new Vector3(level * Math.sin(azimuth), level * Math.cos(azimuth), Math.sin(elevation));
    }

    /** The direction above the horizon with the direction cosines l (east) and m (north). */
    public static Vector3 ofCosines(double l, double m) {
        return new Vector3(l, m, Math.sqrt(Math.max(0, 1 - l * l - m * m)));
    }

    /** From 0 up to, but not including, 360. */
    public double azimuthDegrees() {
        return (Math.toDegrees(Math.atan2(east, north)) + 360) % 360;
    }

    public double elevationDegrees() {
        return Math.toDegrees(Math.atan2(up, Math.hypot(east, north)));
    }

    public double dot(Vector3 other) {
        return east * other.east + north * other.north + up * other.up;
    }

    public double distanceTo(Vector3 other) {
        Vector3 difference = new Vector3(east - other.east, north - other.north, up - other.up);
        return Math.sqrt(difference.dot(difference));
    }

    /** The angle between two unit vectors. */
    public double degreesFrom(Vector3 other) {
        return Math.toDegrees(2 * Math.asin(Math.min(1, distanceTo(other) / 2)));
    }

    public Vector3 times(double factor) {
        return new Vector3(factor * east, factor * north, factor * up);
    }

    public Vector3 plus(Vector3 other) {
        return new Vector3(east + other.east, north + other.north, up + other.up);
    }

    public Vector3 cross(Vector3 other) {
        return new Vector3(
                north * other.up - up * other.north,
                up * other.east - east * other.up,
                east * other.north - north * other.east);
    }

    /** The same direction, with a length of 1. */
    public Vector3 unit() {
        return times(1 / Math.sqrt(dot(this)));
    }
}
