package io.siml.sinks.archive;

import io.siml.core.InputException;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.Stokes;
import io.siml.core.map.Grid;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import io.siml.core.sky.SkyFrame;
import java.util.List;
import java.util.Optional;
import nom.tam.fits.Header;

/** A grid's world coordinates as FITS keywords. */
final class FitsAxes {
    private FitsAxes() {}

    static void describe(Grid grid, Optional<SkyFrame> celestial, Header header) {
        if (grid instanceof SkyGrid sky && celestial.isPresent()) {
            SkyFrame frame = celestial.get();
            axis(
                    header,
                    1,
                    "RA---SIN",
                    "deg",
                    sky.centre(),
                    frame.rightAscension(sky.forward()),
                    -Math.toDegrees(sky.step()));
            axis(
                    header,
                    2,
                    "DEC--SIN",
                    "deg",
                    sky.centre(),
                    frame.declination(sky.forward()),
                    Math.toDegrees(sky.step()));
            // The map's top is local north, which precession has turned away from the catalogue's pole.
            double pole = Math.atan2(frame.pole().dot(sky.left()), -frame.pole().dot(sky.top()));
            header.addValue("LONPOLE", (Math.toDegrees(pole) + 360) % 360, "[deg]");
            header.addValue("RADESYS", "ICRS", null);
        } else if (grid instanceof SkyGrid sky && sky.atZenith()) {
            axis(header, 1, "L", "", sky.centre(), 0, -sky.step());
            axis(header, 2, "M", "", sky.centre(), 0, sky.step());
        } else if (grid instanceof SkyGrid sky) {
            axis(header, 1, "ALON-SIN", "deg", sky.centre(), sky.azimuth(), Math.toDegrees(sky.step()));
            axis(header, 2, "ALAT-SIN", "deg", sky.centre(), sky.elevation(), Math.toDegrees(sky.step()));
        } else if (grid instanceof SphereGrid sphere) {
            axis(header, 1, "ALON-CAR", "deg", (sphere.columns() - 1) / 2.0, 180, sphere.stepDegrees());
            axis(header, 2, "ALAT-CAR", "deg", (sphere.rows() - 1) / 2.0, 0, sphere.stepDegrees());
        } else if (grid instanceof PlaneGrid plane) {
            axis(header, 1, "X", "m", 0, plane.x0(), (plane.x1() - plane.x0()) / (plane.pixels() - 1));
            axis(header, 2, "Y", "m", 0, plane.y0(), (plane.y1() - plane.y0()) / (plane.pixels() - 1));
            header.addValue("PLANE_Z", plane.z(), "[m] height of the plane");
        }
    }

    /** The third and fourth axes, in the order that radio astronomy's tools expect. */
    static void describe(FrequencyAxis channels, List<Stokes> planes, Header header) {
        if (channels.stepHz().isPresent()) {
            axis(
                    header,
                    3,
                    "FREQ",
                    "Hz",
                    0,
                    channels.hertz()[0],
                    channels.stepHz().getAsDouble());
        } else {
            axis(header, 3, "FREQ-TAB", "Hz", 0, 1, 1);
            header.addValue("PS3_0", FrequencyAxis.TABLE, "the extension with the frequencies");
            header.addValue("PS3_1", FrequencyAxis.COLUMN, null);
        }
        if (!planes.isEmpty()) {
            axis(
                    header,
                    4,
                    "STOKES",
                    "",
                    0,
                    planes.get(0).code(),
                    planes.size() == 1
                            ? 1
                            : planes.get(1).code() - planes.get(0).code());
        }
        header.addValue("SPECSYS", "TOPOCENT", null);
    }

    /** The reference pixel counts from 0 here, and from 1 in FITS. */
    private static void axis(
            Header header, int axis, String type, String unit, double pixel, double value, double step) {
        header.addValue("CTYPE" + axis, type, null);
        if (!unit.isEmpty()) {
            header.addValue("CUNIT" + axis, unit, null);
        }
        header.addValue("CRPIX" + axis, pixel + 1, null);
        header.addValue("CRVAL" + axis, value, null);
        header.addValue("CDELT" + axis, step, null);
    }

    /** The grid that {@link #describe} was given. */
    static Grid gridOf(Header header, Optional<SkyFrame> celestial) {
        int rows = header.getIntValue("NAXIS2");
        double first = header.getDoubleValue("CRVAL1");
        double second = header.getDoubleValue("CRVAL2");
        double step = header.getDoubleValue("CDELT2");
        double extent = Math.toRadians(step) * rows / 2;
        return switch (header.getStringValue("CTYPE1", "")) {
            case "L" -> new SkyGrid(rows, Math.min(2, step * rows / 2));
            case "ALON-SIN" -> new SkyGrid(rows, Math.min(2, extent), first, second);
            case "ALON-CAR" -> new SphereGrid(rows);
            case "X" ->
                new PlaneGrid(
                        rows,
                        first,
                        first + header.getDoubleValue("CDELT1") * (rows - 1),
                        second,
                        second + step * (rows - 1),
                        header.getDoubleValue("PLANE_Z"));
            case "RA---SIN" -> {
                Vector3 centre = celestial
                        .orElseThrow(() -> new InputException("it has celestial axes, but no site."))
                        .toLocal(first, second);
                double elevation = centre.elevationDegrees();
                yield new SkyGrid(
                        rows, Math.min(2, extent), centre.azimuthDegrees(), elevation > 90 - 1e-7 ? 90 : elevation);
            }
            default -> throw new InputException("its axes are none that SiML Stream writes.");
        };
    }
}
