package io.siml.sinks.picture;

import static io.siml.sinks.picture.Sheet.FAINT_INK;
import static io.siml.sinks.picture.Sheet.INK;
import static io.siml.sinks.picture.Sheet.LEFT;
import static io.siml.sinks.picture.Sheet.SIDE;
import static io.siml.sinks.picture.Sheet.TOP;
import static io.siml.sinks.picture.Sheet.WIDTH;

import io.siml.core.array.Vector3;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.WindowResult;
import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import io.siml.core.source.Source;
import io.siml.core.window.Window;
import io.siml.sinks.text.PlainText;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** A result as a picture: the map as seen from below, with axes, the horizon, a colour bar and the time. */
public final class MapPicture {
    private static final int RING_STEPS = 720;
    private static final int BAR_LEFT = LEFT + SIDE + 24;
    private static final int BAR_WIDTH = 16;
    private static final Color RINGS = new Color(255, 255, 255, 56);

    private final Sheet sheet;
    private final List<Rectangle2D> labels = new ArrayList<>();
    private final Graphics2D canvas;
    private final DoubleSummaryStatistics range;

    private MapPicture(IntensityMap map, DoubleSummaryStatistics range, String array, String channel, Window window) {
        this.sheet = new Sheet(Frame.of(map.grid()));
        this.canvas = sheet.canvas;
        this.range = range;
        MapRaster.paint(map, range, sheet.image, sheet.box);
        drawHorizon(map.grid());
        sheet.drawAxes();
        drawColourBar();
        drawTitle(array, channel, window);
    }

    public static byte[] png(WindowResult result) throws IOException {
        IntensityMap map = result.outcome().map();
        MapPicture picture = new MapPicture(
                map, MapRaster.range(map), result.channel().array(), PlainText.channel(result), result.window());
        result.estimate()
                .ifPresent(estimate -> estimate.sources().forEach(source -> picture.drawName(source, map.grid())));
        result.problem().ifPresent(picture::drawProblem);
        picture.drawFacts(String.join("  ·  ", PlainText.facts(result)));
        return picture.sheet.png();
    }

    /** One frame of an animation, on a colour scale that all share. */
    static BufferedImage frame(
            IntensityMap map,
            DoubleSummaryStatistics range,
            String array,
            String channel,
            Window window,
            Method method) {
        MapPicture picture = new MapPicture(map, range, array, channel, window);
        picture.drawFacts(method.id());
        picture.canvas.dispose();
        return picture.sheet.image;
    }

    /**
     * A name goes to the first free side of its ring. Stronger sources come first, and one without room has no name.
     */
    private void drawName(Source source, Grid grid) {
        source.name().map(name -> Lettering.fit(name, 14, 200)).ifPresent(name -> {
            Vector3 point = source.point();
            double x = sheet.x(
                    grid instanceof SkyGrid sky
                            ? point.dot(sky.left())
                            : grid.nearField() ? point.east() : point.azimuthDegrees());
            double y = sheet.y(
                    grid instanceof SkyGrid sky
                            ? point.dot(sky.top())
                            : grid.nearField() ? point.north() : point.elevationDegrees());
            double width = Lettering.width(name, 14);
            double inward = x < sheet.box.getCenterX() ? 1 : -1;
            canvas.setColor(INK);
            canvas.draw(new Ellipse2D.Double(x - 14, y - 14, 28, 28));
            Stream.of(new double[][] {{inward * (18 + width / 2), 0}, {0, -24}, {0, 24}, {-inward * (18 + width / 2), 0}
                    })
                    .map(offset -> new Rectangle2D.Double(x + offset[0] - width / 2, y + offset[1] - 8, width, 16))
                    .filter(room -> sheet.box.contains(room) && labels.stream().noneMatch(room::intersects))
                    .findFirst()
                    .ifPresent(room -> {
                        labels.add(room);
                        Lettering.draw(canvas, name, 14, room.x, room.y + 13, Lettering.LEFT);
                    });
        });
    }

    private void drawHorizon(Grid grid) {
        canvas.setClip(sheet.box);
        if (grid instanceof SkyGrid sky) {
            for (int elevation = 0; elevation < 90; elevation += 30) {
                drawRing(sky, elevation);
            }
            if (sky.atZenith()) {
                drawCompass();
            }
        } else if (grid instanceof SphereGrid) {
            canvas.setColor(RINGS);
            canvas.draw(new Line2D.Double(sheet.x(0), sheet.y(0), sheet.x(360), sheet.y(0)));
        }
        canvas.setClip(null);
    }

    /** The circle of one elevation, where it is in front of the viewer. */
    private void drawRing(SkyGrid sky, int elevation) {
        Path2D ring = new Path2D.Double();
        boolean joined = false;
        for (int step = 0; step <= RING_STEPS; step++) {
            Vector3 point = Vector3.toward(360.0 * step / RING_STEPS, elevation);
            if (joined) {
                ring.lineTo(sheet.x(point.dot(sky.left())), sheet.y(point.dot(sky.top())));
            } else {
                ring.moveTo(sheet.x(point.dot(sky.left())), sheet.y(point.dot(sky.top())));
            }
            joined = point.dot(sky.forward()) >= 0;
        }
        canvas.setColor(elevation == 0 ? FAINT_INK : RINGS);
        canvas.draw(ring);
        Vector3 label = Vector3.toward(sky.azimuth() + (sky.atZenith() ? 45 : 0), elevation);
        if (sky.frames(label) || sky.atZenith()) {
            canvas.setColor(FAINT_INK);
            Lettering.draw(
                    canvas,
                    elevation == 0 ? "horizon" : elevation + "°",
                    11,
                    sheet.x(label.dot(sky.left())) + 5,
                    sheet.y(label.dot(sky.top())) + 12,
                    Lettering.LEFT);
        }
    }

    private void drawCompass() {
        canvas.setColor(INK);
        Lettering.draw(canvas, "N", 14, sheet.x(0), TOP + 22, Lettering.CENTRE);
        Lettering.draw(canvas, "S", 14, sheet.x(0), TOP + SIDE - 10, Lettering.CENTRE);
        Lettering.draw(canvas, "E", 14, LEFT + 15, sheet.y(0) + 5, Lettering.CENTRE);
        Lettering.draw(canvas, "W", 14, LEFT + SIDE - 15, sheet.y(0) + 5, Lettering.CENTRE);
    }

    private void drawColourBar() {
        if (range.getCount() == 0) {
            return;
        }
        for (int up = 0; up < SIDE; up++) {
            canvas.setColor(new Color(ColourScale.rgb((up + 0.5) / SIDE)));
            canvas.fillRect(BAR_LEFT, TOP + SIDE - 1 - up, BAR_WIDTH, 1);
        }
        canvas.setColor(FAINT_INK);
        for (double value : Ticks.between(range.getMin(), range.getMax())) {
            double y = TOP + SIDE * (range.getMax() - value) / (range.getMax() - range.getMin());
            canvas.draw(new Line2D.Double(BAR_LEFT + BAR_WIDTH, y, BAR_LEFT + BAR_WIDTH + 4, y));
            Lettering.draw(canvas, Ticks.label(value), 12, BAR_LEFT + BAR_WIDTH + 8, y + 4, Lettering.LEFT);
        }
        sheet.drawUpright("intensity, in the units of |y|²", WIDTH - 14);
    }

    private void drawTitle(String array, String channel, Window window) {
        canvas.setColor(INK);
        String title = Lettering.fit(array, 18, 360) + "  ·  " + channel;
        Lettering.draw(canvas, title, 18, LEFT, 30, Lettering.LEFT);
        Duration length = Duration.between(window.start(), window.end());
        String time =
                window.start() + (length.isZero() ? "" : "  +  " + PlainText.number(length.toNanos() / 1e9, 6) + " s");
        Lettering.draw(canvas, time, 13, LEFT, 51, Lettering.LEFT);
    }

    private void drawProblem(String problem) {
        canvas.setColor(INK);
        Lettering.draw(
                canvas,
                Lettering.fit("No map: " + problem, 13, SIDE - 60),
                13,
                LEFT + SIDE / 2.0,
                TOP + SIDE / 2.0 - 20,
                Lettering.CENTRE);
    }

    private void drawFacts(String facts) {
        canvas.setColor(FAINT_INK);
        Lettering.draw(canvas, facts, 12, LEFT, 70, Lettering.LEFT);
    }
}
