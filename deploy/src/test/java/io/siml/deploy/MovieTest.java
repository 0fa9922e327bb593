package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MovieTest {
    @TempDir
    Path folder;

    @Test
    void spanOfTheArchiveBecomesFramesOnOneColourScale() throws IOException {
        Path out = folder.resolve("out");
        Path gif = folder.resolve("sky.gif");
        Invocation.run(
                "simulate --for 5s --rate 200 --source az=0,el=90,power=9,until=2s --source az=0,el=90,power=3",
                folder.resolve("sky.npy"),
                "--save-array",
                folder.resolve("array.csv"));
        Invocation.run(
                        "image --frequency 60MHz --rate 200 --window 1s --method mb,siml --pixels 32 --no-png --json",
                        folder.resolve("sky.npy"),
                        "--array",
                        folder.resolve("array.csv"),
                        "--out",
                        out)
                .finalResults();

        Invocation.run("movie", gif, "--out", out).assertRefused("2 methods", "--method");
        Invocation.run("movie", gif, "--out", out, "--from 1980-01-01").assertRefused("no such maps");
        Invocation.run("movie", gif, "--out s3://bucket/maps").assertRefused("FLINK_PLUGINS_DIR");
        assertThat(Invocation.run("movie", gif, "--out", out, "--method mb --frequency 60.000001MHz --range 0,100")
                        .status())
                .isZero();
        assertThat(new Color(ImageIO.read(gif.toFile()).getRGB(336, 332)).getGreen())
                .isLessThan(60);
        assertThat(Invocation.run(
                                "movie",
                                gif,
                                "--out",
                                out,
                                "--method mb --from 1970-01-01T00:00:01 --to 1970-01-01T00:00:04")
                        .status())
                .isZero();

        try (ImageInputStream in = ImageIO.createImageInputStream(gif.toFile())) {
            ImageReader reader = ImageIO.getImageReaders(in).next();
            reader.setInput(in);
            assertThat(reader.getNumImages(true)).isEqualTo(3);
            // The zenith, which is at the top of the scale only while the brighter source shines.
            assertThat(new Color(reader.read(0).getRGB(336, 332)).getGreen()).isGreaterThan(240);
            assertThat(new Color(reader.read(1).getRGB(336, 332)).getGreen()).isLessThan(60);
        }
    }
}
