package io.siml.deploy;

import io.siml.core.Scenes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A recording and its layout, for tests of the command line. */
abstract class SmallRecording {
    @TempDir
    Path folder;

    Path layout;
    Path recording;

    @BeforeEach
    void writeFiles() throws IOException {
        layout = Fixtures.layout(folder);
        recording = Fixtures.recording(folder.resolve("sky.npy"), Fixtures.sky(Scenes.CHANNEL, 0, 1, 1000, 1));
    }

    Invocation image(String options) {
        return Invocation.run("image", recording, "--array", layout, "--frequency 299.792458MHz --json", options);
    }

    Path config(String text) throws IOException {
        return Files.writeString(folder.resolve("siml.yaml"), text);
    }
}
