package io.siml.deploy.options.array;

import io.siml.core.InputException;
import io.siml.core.array.SensorArray;
import io.siml.core.frontend.Frontend;
import io.siml.core.imaging.ArraySetup;
import io.siml.ingest.recording.Recording;
import java.nio.file.Path;

/** One array's options, from the flags and from its entry in the file. */
public record ArrayChoice(ArrayOptions array, FrontendOptions frontend, ImagingOptions imaging) {
    /** For data from Kafka. */
    public ArraySetup setup() {
        array.expect(array.frequencyHz(), frontend.calTable());
        return setup(array.sensorArray(false), 1);
    }

    public ArraySetup simulatedSetup() {
        return setup(array.simulatedArray(), 1);
    }

    /** For a file, which must have the layout's sensors. */
    public ArraySetup setupFor(Recording.Summary recording, Path file) {
        recording.own().ifPresent(array::adopt);
        SensorArray sensors = array.sensorArray(recording.content() == Recording.Content.SOUND);
        int listed = sensors.layout().size();
        if (recording.sensors() != listed) {
            throw new InputException(file + " has " + recording.sensors() + " " + unitOf(recording) + ", but "
                    + array.layoutFile().orElseThrow() + " lists " + listed + " sensors." + hint(recording, listed));
        }
        ArraySetup setup = setup(sensors, recording.content() == Recording.Content.SPECTRA ? Frontend.POOL_ALL : 1);
        if (!setup.imaging().stokes().isEmpty() && recording.polarisations() == 1) {
            throw new InputException("--stokes needs two polarisations, but " + file
                    + " has one. If it holds both, pass --polarisations 2.");
        }
        return setup;
    }

    private ArraySetup setup(SensorArray sensors, int defaultPool) {
        return new ArraySetup(
                sensors, frontend.frontend(sensors, array.frequencyHz(), defaultPool), imaging.settings(array.site()));
    }

    private static String unitOf(Recording.Summary recording) {
        if (recording.content() == Recording.Content.SOUND) {
            return "channels";
        }
        return recording.polarisations() == 2 ? "sensors in " + 2 * recording.sensors() + " inputs" : "columns";
    }

    private static String hint(Recording.Summary recording, int listed) {
        if (recording.polarisations() == 2 && listed == 2 * recording.sensors()) {
            return " Of an AntennaField.conf, pick half with --antenna-set.";
        }
        if (recording.content() == Recording.Content.SOUND || recording.polarisations() == 2) {
            return "";
        }
        if (recording.sensors() == 2 * listed) {
            return " For two polarisations, pass --polarisations 2.";
        }
        return recording.length() == listed ? " Save it transposed, with a row per snapshot." : "";
    }
}
