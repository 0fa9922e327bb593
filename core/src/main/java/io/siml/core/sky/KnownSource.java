package io.siml.core.sky;

import io.siml.core.array.Manifold;
import io.siml.core.array.Vector3;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.ejml.data.ZMatrixRMaj;

/**
 * A known source that is up.
 *
 * @param point its direction, or if {@code near} its place in metres
 * @param power what to expect of it against the others
 */
public record KnownSource(String name, Vector3 point, boolean near, double power) {
    /** The quiet Sun is about as bright as Cas A here, and outgrows it by this power of the frequency. */
    private static final double SUN_EQUAL_HZ = 60e6;

    private static final double SUN_INDEX = 2.7;

    /** Above this, the built-in sources are faint beside whatever a user lists. */
    private static final double HIGHEST_HZ = 500e6;

    /** The user's own come first, and hide built-in ones of their names. Those need a site. */
    public static List<KnownSource> up(List<NamedSource> catalogue, Optional<SkyFrame> frame, double frequencyHz) {
        Map<String, KnownSource> all = new LinkedHashMap<>();
        double scale = frequencyHz > HIGHEST_HZ && !catalogue.isEmpty() ? 1e-3 : 1;
        catalogue.forEach(source -> add(source, frame, all));
        frame.ifPresent(sky -> {
            add(
                    NamedSource.toward(NamedSource.SUN, sky.sun())
                            .withPower(scale * Math.pow(Math.min(frequencyHz, HIGHEST_HZ) / SUN_EQUAL_HZ, SUN_INDEX)),
                    frame,
                    all);
            NamedSource.BRIGHT.forEach(source -> add(source.withPower(scale * source.power()), frame, all));
        });
        return all.values().stream()
                .filter(source -> source.near || source.point.up() >= 0)
                .toList();
    }

    private static void add(NamedSource source, Optional<SkyFrame> frame, Map<String, KnownSource> all) {
        source.pointIn(frame)
                .ifPresent(point -> all.putIfAbsent(
                        source.name(), new KnownSource(source.name(), point, source.near(), source.power())));
    }

    /** One column for each. */
    public static ZMatrixRMaj steering(List<KnownSource> sources, Manifold manifold) {
        ZMatrixRMaj columns = new ZMatrixRMaj(manifold.sensors(), sources.size());
        for (int q = 0; q < sources.size(); q++) {
            List<Vector3> point = List.of(sources.get(q).point);
            ZMatrixRMaj row = sources.get(q).near ? manifold.fallingSteering(point) : manifold.steering(point);
            for (int i = 0; i < columns.numRows; i++) {
                columns.set(i, q, row.getReal(0, i), row.getImag(0, i));
            }
        }
        return columns;
    }
}
