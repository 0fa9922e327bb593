package io.siml.sinks.picture;

import static java.util.Objects.requireNonNull;

import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.GlyphData;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;

/** Draws text from the outlines of a bundled font. Java's own text needs system fonts, which servers often lack. */
public final class Lettering {
    public static final double LEFT = 0;
    public static final double CENTRE = 0.5;
    public static final double RIGHT = 1;

    private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
    private static final TrueTypeFont TYPEFACE = load();
    private static final Map<Integer, Glyph> GLYPHS = new ConcurrentHashMap<>();

    /** In units of the font's size, with y pointing down. */
    private record Glyph(Shape outline, double advance) {}

    private Lettering() {}

    /** Draws text on the baseline y. The anchor says which part of it is at x. */
    public static void draw(Graphics2D canvas, String text, double size, double x, double y, double anchor) {
        double pen = x - anchor * width(text, size);
        for (int codePoint : text.codePoints().toArray()) {
            Glyph glyph = glyph(codePoint);
            canvas.fill(new AffineTransform(size, 0, 0, size, pen, y).createTransformedShape(glyph.outline()));
            pen += size * glyph.advance();
        }
    }

    /** The text, cut short with an ellipsis if it is wider than the room. */
    static String fit(String text, double size, double room) {
        String shown = text;
        for (int length = text.length() - 1; length > 0 && width(shown, size) > room; length--) {
            shown = text.substring(0, length) + "…";
        }
        return shown;
    }

    static double width(String text, double size) {
        return size
                * text.codePoints()
                        .mapToDouble(codePoint -> glyph(codePoint).advance())
                        .sum();
    }

    private static Glyph glyph(int codePoint) {
        return GLYPHS.computeIfAbsent(codePoint, Lettering::readGlyph);
    }

    private static synchronized Glyph readGlyph(int codePoint) {
        try {
            CmapLookup characters = TYPEFACE.getUnicodeCmapLookup();
            int id = characters.getGlyphId(codePoint);
            GlyphData data = TYPEFACE.getGlyph().getGlyph(id);
            double scale = 1.0 / TYPEFACE.getUnitsPerEm();
            Path2D outline = data == null ? new Path2D.Double() : data.getPath();
            return new Glyph(
                    outline.createTransformedShape(AffineTransform.getScaleInstance(scale, -scale)),
                    scale * TYPEFACE.getAdvanceWidth(id));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static TrueTypeFont load() {
        try (InputStream font = requireNonNull(Lettering.class.getResourceAsStream(FONT))) {
            return new TTFParser().parse(new RandomAccessReadBuffer(font));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
