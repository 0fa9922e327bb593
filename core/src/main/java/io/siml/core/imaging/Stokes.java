package io.siml.core.imaging;

import java.util.Collection;
import java.util.List;

/** The parameters of two linear polarisations: XX = (I + Q) / 2, YY = (I − Q) / 2 and XY = (U + jV) / 2. */
public enum Stokes {
    I,
    Q,
    U,
    V;

    /** The parameters that have a matrix of their own, in the order of such lists. */
    static final List<Stokes> POLARISED = List.of(Q, U, V);

    /** In order. FITS needs even steps along an axis, so three that lack one between them get that too. */
    static List<Stokes> planes(Collection<Stokes> wanted) {
        List<Stokes> sorted = wanted.stream().distinct().sorted().toList();
        return sorted.size() == 3 && sorted.contains(I) && sorted.contains(V) ? List.of(values()) : sorted;
    }

    /** Its number in FITS. */
    public int code() {
        return POLARISED.indexOf(this) + 2;
    }
}
