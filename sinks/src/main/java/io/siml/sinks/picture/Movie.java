package io.siml.sinks.picture;

import io.siml.core.imaging.Method;
import io.siml.core.map.IntensityMap;
import io.siml.core.window.Window;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A looping GIF of maps on one colour scale, written frame by frame. */
public final class Movie implements Closeable {
    private static final int MAP_COLOURS = 224;

    /** One palette for all frames, so that nothing flickers: the colour scale, and the shades of the lettering. */
    private static final IndexColorModel PALETTE = new IndexColorModel(
            8, 256, IntStream.range(0, 256).map(Movie::colour).toArray(), 0, false, -1, DataBuffer.TYPE_BYTE);

    private final ImageWriter writer =
            ImageIO.getImageWritersByFormatName("gif").next();
    private final Map<Integer, Byte> nearest = new HashMap<>();
    private final ImageOutputStream out;
    private final DoubleSummaryStatistics range;
    private final double framesPerSecond;
    private int frames;

    public Movie(OutputStream file, DoubleSummaryStatistics range, double framesPerSecond) throws IOException {
        this.out = new MemoryCacheImageOutputStream(file);
        this.range = range;
        this.framesPerSecond = framesPerSecond;
        writer.setOutput(out);
        writer.prepareWriteSequence(null);
    }

    public void add(IntensityMap map, String array, String channel, Window window, Method method) throws IOException {
        BufferedImage picture = MapPicture.frame(map, range, array, channel, window, method);
        int width = picture.getWidth();
        int height = picture.getHeight();
        int[] colours = picture.getRGB(0, 0, width, height, null, 0, width);
        byte[] indices = new byte[colours.length];
        for (int i = 0; i < colours.length; i++) {
            indices[i] = i > 0 && colours[i] == colours[i - 1]
                    ? indices[i - 1]
                    : nearest.computeIfAbsent(colours[i], Movie::indexOf);
        }
        BufferedImage indexed = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, PALETTE);
        indexed.getRaster().setDataElements(0, 0, width, height, indices);
        writer.writeToSequence(new IIOImage(indexed, null, timing(indexed)), null);
        out.flush();
        frames++;
    }

    private IIOMetadata timing(BufferedImage image) throws IOException {
        IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(image), null);
        IIOMetadataNode root = new IIOMetadataNode(metadata.getNativeMetadataFormatName());
        // A GIF counts in hundredths of a second, so the rounding is carried from frame to frame.
        long delay = Math.round(100 * (frames + 1) / framesPerSecond) - Math.round(100 * frames / framesPerSecond);
        child(
                root,
                "GraphicControlExtension",
                Map.of(
                        "disposalMethod",
                        "none",
                        "userInputFlag",
                        "FALSE",
                        "transparentColorFlag",
                        "FALSE",
                        "transparentColorIndex",
                        "0",
                        "delayTime",
                        Long.toString(delay)));
        if (frames == 0) {
            child(
                            child(root, "ApplicationExtensions", Map.of()),
                            "ApplicationExtension",
                            Map.of("applicationID", "NETSCAPE", "authenticationCode", "2.0"))
                    .setUserObject(new byte[] {1, 0, 0});
        }
        metadata.mergeTree(root.getNodeName(), root);
        return metadata;
    }

    private static IIOMetadataNode child(IIOMetadataNode parent, String name, Map<String, String> attributes) {
        IIOMetadataNode node = new IIOMetadataNode(name);
        attributes.forEach(node::setAttribute);
        parent.appendChild(node);
        return node;
    }

    private static int colour(int index) {
        if (index < MAP_COLOURS) {
            return ColourScale.rgb(index / (MAP_COLOURS - 1.0));
        }
        float share = (index - MAP_COLOURS) / (255f - MAP_COLOURS);
        float[] paper = Sheet.PAPER.getRGBColorComponents(null);
        float[] ink = Sheet.INK.getRGBColorComponents(null);
        return new Color(
                        paper[0] + share * (ink[0] - paper[0]),
                        paper[1] + share * (ink[1] - paper[1]),
                        paper[2] + share * (ink[2] - paper[2]))
                .getRGB();
    }

    private static byte indexOf(int rgb) {
        return ((byte[]) PALETTE.getDataElements(rgb, null))[0];
    }

    @Override
    public void close() throws IOException {
        try (out) {
            writer.endWriteSequence();
        } finally {
            writer.dispose();
        }
    }
}
