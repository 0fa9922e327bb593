package io.siml.deploy.options.output;

import io.siml.core.InputException;
import io.siml.deploy.options.values.Location;
import io.siml.deploy.process.Failures;
import io.siml.sinks.archive.Archive;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.UnsupportedFileSystemSchemeException;
import org.apache.flink.core.plugin.PluginUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the archive is. */
public final class ArchiveOptions {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "The archive, as a folder or a URL: a FITS file and a PNG per result.")
    private @Nullable Location location;

    @Option(
            names = "--flink-property",
            paramLabel = "KEY=VALUE",
            description = "A setting of Flink or its file systems, such as s3.endpoint. May be repeated.")
    private Map<String, String> flinkProperties = new LinkedHashMap<>();

    public Location locationOr(String fallback) {
        location = Objects.requireNonNullElse(location, new Location(fallback));
        return location;
    }

    public Optional<Location> location() {
        return Optional.ofNullable(location);
    }

    public Configuration flinkProperties() {
        return Configuration.fromMap(flinkProperties);
    }

    /** Loads the file systems of FLINK_PLUGINS_DIR if the archive is a URL, and refuses one that none of them knows. */
    public Optional<Archive> open(boolean pictures) {
        Optional<Archive> archive = location().map(place -> new Archive(place.text(), pictures));
        if (archive.isPresent() && Archive.isUrl(archive.get().folder())) {
            FileSystem.initialize(flinkProperties(), PluginUtils.createPluginManagerFromRootFolder(flinkProperties()));
            try {
                archive.get().check();
            } catch (UnsupportedFileSystemSchemeException e) {
                throw new InputException(
                        location + ": no file system knows this URL. Put Flink's plugin for it into a folder of its "
                                + "own, inside the folder that FLINK_PLUGINS_DIR names.",
                        e);
            } catch (IOException | IllegalArgumentException e) {
                throw new InputException(location + ": " + Failures.describe(e), e);
            }
        }
        return archive;
    }
}
