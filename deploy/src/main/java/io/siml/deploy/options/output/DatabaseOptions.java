package io.siml.deploy.options.output;

import io.siml.core.InputException;
import io.siml.deploy.options.values.Location;
import io.siml.sinks.Secret;
import io.siml.sinks.history.Database;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the history is. */
public final class DatabaseOptions {
    /** The default database's name, in the archive's folder. */
    public static final String FILE = "history.db";

    @Option(
            names = "--database",
            paramLabel = "URL",
            description = "A SQLite file, a jdbc:postgresql: URL, or none. Default: history.db in the archive.")
    private @Nullable Location location;

    @Option(
            names = "--database-password-file",
            paramLabel = "FILE",
            description = "PostgreSQL's password. Default: SIML_DATABASE_PASSWORD.")
    private @Nullable Path passwordFile;

    public boolean isOff() {
        return location != null
                && location.path().filter(path -> path.endsWith("none")).isPresent();
    }

    /** The one that was named, or else the default one in the given folder. */
    public Optional<Database> database(Optional<Path> folder) {
        if (location == null || isOff()) {
            return folder.filter(any -> !isOff()).map(path -> Database.inFile(path.resolve(FILE)));
        }
        Secret password = new Secret(
                "SIML_DATABASE_PASSWORD",
                passwordFile == null ? null : passwordFile.toAbsolutePath().toString());
        String url = location.text();
        return Optional.of(location.path().map(Database::inFile).orElseGet(() -> new Database(url, password)));
    }

    /** Creates the tables, so that a database that cannot be used is refused before any work. */
    public static Database prepared(Database database) {
        try {
            database.prepare();
            return database;
        } catch (SQLException e) {
            throw new InputException(
                    "cannot use the database " + database + ": "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }
}
