package io.siml.core.imaging;

import io.siml.core.InputException;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import io.siml.core.array.Sensor;
import io.siml.core.array.SensorArray;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.estimate.Siml;
import io.siml.core.estimate.Sml;
import io.siml.core.frontend.Frontend;
import io.siml.core.map.SkyGrid;
import io.siml.core.plan.Plan;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** An array and how it is imaged. Settings that no data could make right for this array are refused. */
public record ArraySetup(SensorArray array, Frontend frontend, ImagingSettings imaging) implements Serializable {
    public ArraySetup(SensorArray array, ImagingSettings imaging) {
        this(array, Frontend.plain(array), imaging);
    }

    public ArraySetup {
        frontend = imaging.needsPolarisations() ? frontend.keepingPolarisations() : frontend;
        Layout layout = array.layout();
        int inUse = (int) layout.sensors().stream().filter(Sensor::use).count();
        Siml.check(imaging.sieve(), imaging.sieve() instanceof Sieve.Supplied ? layout.size() : inUse, imaging.noise());
        if (imaging.sieve() instanceof Sieve.Supplied supplied) {
            // Sensors far apart have H = 4π I, so this tests the rank of W alone.
            List<Vector3> apart = IntStream.range(0, layout.size())
                    .mapToObj(i -> new Vector3(i, 0, 0))
                    .toList();
            ZMatrixRMaj identity = CommonOps_ZDRM.identity(layout.size());
            new Siml(new Manifold(apart, 1), imaging.noise(), LinearAlgebra.fastest())
                    .fit(identity, layout.size(), supplied, identity);
        }
        if (imaging.methods().contains(Method.SML)) {
            Sml.check(imaging.sources(), inUse);
        }
        if (imaging.coherenceReference().isPresent() && !imaging.methods().contains(Method.SIML)) {
            throw new InputException("coherence comes from the method siml, which is not among the methods.");
        }
        if (imaging.coherenceReference().isPresent() && frontend.summed()) {
            throw new InputException("coherence is per channel, so it cannot go with a band.");
        }
        imaging.checkKnownSources();
        if (imaging.surround() && !(imaging.methods().contains(Method.REFINED) && imaging.grid() instanceof SkyGrid)) {
            throw new InputException("a surround needs the method refined, on a field of the sky.");
        }
    }

    /** For the sensors in these rows. */
    public Plan plan(double frequencyHz, int[] used, LinearAlgebra algebra) {
        return Plan.of(
                new Manifold(
                        Arrays.stream(used)
                                .mapToObj(array.layout().positions()::get)
                                .toList(),
                        array.wavelengthMetres(frequencyHz)),
                imaging.grid(),
                imaging.exact(),
                imaging.noise(),
                algebra);
    }
}
