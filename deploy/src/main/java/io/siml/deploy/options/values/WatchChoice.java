package io.siml.deploy.options.values;

import io.siml.core.InputException;
import io.siml.core.array.Vector3;
import io.siml.core.imaging.Watch;
import io.siml.core.map.Grid;
import io.siml.core.map.PlaneGrid;
import io.siml.core.sky.NamedSource;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;

/** A place to watch as it was written. What it means depends on the catalogue and the grid. */
public record WatchChoice(String text) {
    private static final String EXPECTED =
            "a known source's name, or a place such as name=Mast,az=60,el=5; ra=10,dec=41; or x=0,y=1";

    public Watch resolve(List<NamedSource> catalogue, Grid grid) {
        try {
            Watch watch = text.contains("=")
                    ? place(new Fields(text, "name|az|el|ra|dec|x|y", EXPECTED), grid)
                    : known(catalogue);
            if (grid.nearField() && !(watch instanceof Watch.Local)) {
                throw new InputException("a place on a plane is given as x=X,y=Y.");
            }
            return watch;
        } catch (CommandLine.TypeConversionException | InputException e) {
            throw new InputException(
                    "--watch: " + String.valueOf(e.getMessage()).replaceFirst("\\.?$", "."), e);
        }
    }

    private Watch known(List<NamedSource> catalogue) {
        return Stream.concat(catalogue.stream(), NamedSource.BRIGHT.stream())
                .<Watch>map(source -> source.local() == null
                        ? new Watch.Fixed(source)
                        : new Watch.Local(source.name(), source.local()))
                .filter(source -> source.name().equalsIgnoreCase(text.strip()))
                .findFirst()
                .or(() -> text.strip().equalsIgnoreCase("Sun") ? Optional.of(new Watch.Sun()) : Optional.empty())
                .orElseThrow(() -> Units.refusal(text, EXPECTED));
    }

    private Watch place(Fields fields, Grid grid) {
        String name = fields.text("name").orElse(text.strip());
        if (fields.areJust("ra", "dec")) {
            return new Watch.Fixed(new NamedSource(name, fields.number("ra"), fields.number("dec")));
        }
        if (grid instanceof PlaneGrid plane && fields.areJust("x", "y")) {
            return new Watch.Local(name, new Vector3(fields.number("x"), fields.number("y"), plane.z()));
        }
        if (!grid.nearField() && fields.areJust("az", "el") && Math.abs(fields.number("el")) <= 90) {
            return new Watch.Local(name, Vector3.toward(fields.number("az"), fields.number("el")));
        }
        throw grid.nearField() ? Units.refusal(text, "a place on the plane, such as x=0,y=1") : fields.refusal();
    }
}
