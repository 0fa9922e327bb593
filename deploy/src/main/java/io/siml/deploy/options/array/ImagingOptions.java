package io.siml.deploy.options.array;

import io.siml.core.InputException;
import io.siml.core.array.Vector3;
import io.siml.core.estimate.Sieve;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.imaging.Method;
import io.siml.core.imaging.Stokes;
import io.siml.core.map.Grid;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import io.siml.core.sky.NamedSource;
import io.siml.core.sky.Site;
import io.siml.deploy.options.values.Conversions;
import io.siml.deploy.options.values.Numbers;
import io.siml.deploy.options.values.Required;
import io.siml.deploy.options.values.Units;
import io.siml.deploy.options.values.WatchChoice;
import io.siml.ingest.numeric.NpyFile;
import io.siml.ingest.table.CatalogueFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How each window becomes a map. */
public final class ImagingOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            split = ",",
            converter = MethodConverter.class,
            description = "siml, refined, mb, mvdr, aar or sml, or several with commas. Default: siml.")
    private List<Method> methods = new ArrayList<>();

    @Option(
            names = "--sieve",
            paramLabel = "SIEVE",
            converter = SieveConverter.class,
            description = "auto, bic, compact, a size M, identity, or a .npy file of L x M. Default: auto.")
    private Object sieve = ImagingSettings.defaults().sieve();

    @Option(
            names = "--noise",
            paramLabel = "POWER",
            description = "The known noise of each sensor. Default: estimated.")
    private @Nullable Double noise;

    @Option(names = "--sources", paramLabel = "Q", description = "The number of point sources for sml.")
    private @Nullable Integer sources;

    @Option(
            names = "--coherence",
            paramLabel = "AZ,EL",
            converter = Numbers.Two.class,
            description = "Also map each direction's coherence with this one; X,Y on a plane.")
    private @Nullable Numbers coherence;

    @Option(names = "--selfcal", description = "Solve the gains from the known sources, on top of any --gains.")
    private boolean selfcal;

    @Option(
            names = "--subtract",
            paramLabel = "NAME",
            split = ",",
            description = "Take known sources out before imaging; 'bright' is the Sun and all built-in ones.")
    private List<String> subtracted = new ArrayList<>();

    @Option(
            names = "--stokes",
            paramLabel = "NAME",
            split = ",",
            converter = StokesConverter.class,
            description = "Map any of I, Q, U and V, from two linear polarisations.")
    private List<Stokes> stokes = new ArrayList<>();

    @Option(names = "--bic", description = "Report the BIC profile and the eigenvalues.")
    private boolean bicProfile;

    @Option(names = "--surround", description = "Let refined model the sky outside a narrow field too.")
    private boolean surround;

    @Option(names = "--pixels", paramLabel = "N", description = "Pixels a side. Default: 128.")
    private int pixels = ImagingSettings.defaults().grid().rows();

    @Option(
            names = "--extent",
            paramLabel = "COSINE",
            description = "Half the map's width in direction cosines. Default: 1, the whole sky.")
    private double extent = 1;

    @Option(
            names = "--centre",
            paramLabel = "AZ,EL",
            converter = Numbers.Two.class,
            description = "The middle of the field. Default: the zenith.")
    private @Nullable Numbers centre;

    @Option(names = "--sphere", description = "Map every direction, for a three-dimensional array.")
    private boolean sphere;

    @Option(
            names = "--plane",
            paramLabel = "X0,X1,Y0,Y1,Z",
            converter = Numbers.Five.class,
            description = "Map a plane in the near field, in metres.")
    private @Nullable Numbers plane;

    @Option(names = "--peaks", paramLabel = "N", description = "How many peaks and sources to report. Default: 10.")
    private int peaks = ImagingSettings.defaults().peaks();

    @Option(
            names = "--sensitivity",
            paramLabel = "PA",
            description = "Pascals at full scale, for sound pressure levels.")
    private @Nullable Double sensitivity;

    @Option(names = "--exact", description = "Double precision, no warm start, and direct maps.")
    private boolean exact;

    @Option(
            names = "--site",
            paramLabel = "LAT,LON,HEIGHT",
            converter = Numbers.Three.class,
            description = "Where the array stands, for sky coordinates: degrees and metres.")
    private @Nullable Numbers site;

    @Option(
            names = "--catalogue",
            paramLabel = "FILE",
            description = "More known sources: a CSV of name with ra,dec or az,el or x,y,z.")
    private @Nullable Path catalogue;

    @Option(
            names = "--watch",
            paramLabel = "PLACE",
            description = "Report the power of a known source, or at name=N,az=A,el=E. May be repeated.")
    private List<String> watches = new ArrayList<>();

    @Mixin
    private AlertOptions alerts = new AlertOptions();

    public ImagingSettings settings(Optional<Site> layoutsSite) {
        ImagingSettings settings = ImagingSettings.defaults()
                .withGrid(grid())
                .withSieve(sieve instanceof Path file ? new Sieve.Supplied(NpyFile.readMatrix(file)) : (Sieve) sieve)
                .withPeaks(peaks)
                .withExact(exact)
                .withBicProfile(bicProfile)
                .withSurround(surround)
                .withSelfcal(selfcal)
                .withSubtracted(subtracted.stream().map(String::strip).toList())
                .withStokes(stokes);
        settings = (site == null ? layoutsSite : Optional.of(new Site(site.get(0), site.get(1), site.get(2))))
                .map(settings::withSite)
                .orElse(settings);
        settings = catalogue == null ? settings : settings.withCatalogue(CatalogueFile.read(catalogue));
        List<NamedSource> known = settings.catalogue();
        settings = settings.withWatches(watches.stream()
                .map(text -> new WatchChoice(text).resolve(known, grid()))
                .toList());
        settings = alerts.addedTo(settings);
        settings = methods.isEmpty() ? settings : settings.withMethods(methods);
        settings = sensitivity == null ? settings : settings.withSensitivity(sensitivity);
        settings = noise == null ? settings : settings.withNoise(noise);
        settings = coherence == null ? settings : settings.withCoherence(reference(coherence));
        return methods.contains(Method.SML)
                ? settings.withSources(Required.option(sources, "--sources Q, the number of point sources for sml"))
                : settings;
    }

    private Grid grid() {
        if (Stream.of(centre != null, sphere, plane != null)
                        .filter(given -> given)
                        .count()
                > 1) {
            throw new InputException("give only one of --centre, --sphere and --plane.");
        }
        if (plane != null) {
            return new PlaneGrid(pixels, plane.get(0), plane.get(1), plane.get(2), plane.get(3), plane.get(4));
        }
        if (centre != null) {
            return new SkyGrid(pixels, extent, centre.get(0), centre.get(1));
        }
        return sphere ? new SphereGrid(pixels) : new SkyGrid(pixels, extent);
    }

    private Vector3 reference(Numbers place) {
        if (plane != null) {
            return new Vector3(place.get(0), place.get(1), plane.get(4));
        }
        if (Math.abs(place.get(1)) > 90) {
            throw new InputException("--coherence needs an elevation from -90 to 90, but has " + place.get(1) + ".");
        }
        return Vector3.toward(place.get(0), place.get(1));
    }

    /** Reads the letter of a Stokes parameter. */
    static final class StokesConverter implements ITypeConverter<Stokes> {
        @Override
        public Stokes convert(String text) {
            if (!text.strip().matches("(?i)[IQUV]")) {
                throw Units.refusal(text, "I, Q, U or V, or several with commas");
            }
            return Stokes.valueOf(text.strip().toUpperCase(Locale.ROOT));
        }
    }

    /** Reads a method's name. */
    static final class MethodConverter implements ITypeConverter<Method> {
        @Override
        public Method convert(String text) {
            return Method.ofId(text);
        }
    }

    /** Gives a sieve, or the path of one, which a YAML file may yet resolve against its own folder. */
    static final class SieveConverter implements ITypeConverter<Object> {
        @Override
        public Object convert(String text) {
            String word = text.strip().toLowerCase(Locale.ROOT);
            if (word.matches("[-+]?\\d+")) {
                return new Sieve.Leading(Units.smallWholeNumber(word));
            }
            if (word.endsWith(".npy")) {
                return Conversions.path(text);
            }
            return switch (word) {
                case "auto" -> new Sieve.Auto();
                case "compact" -> new Sieve.Compact();
                case "bic" -> new Sieve.Bic();
                case "identity" -> new Sieve.Identity();
                default -> throw Units.refusal(text, "auto, bic, compact, a size from 1 up, identity, or a .npy file");
            };
        }
    }
}
