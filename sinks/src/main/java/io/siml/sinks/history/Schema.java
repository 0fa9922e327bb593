package io.siml.sinks.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** The tables, as a numbered row of scripts. A script that has been released never changes. */
final class Schema {
    static final int VERSION = 2;

    private static final long LOCK = 0x73696d6c;

    private Schema() {}

    /** In one transaction, under a lock, since a job and a dashboard may start together. */
    static void migrate(Connection connection, boolean sqlite) throws SQLException {
        if (storedVersion(connection) == VERSION) {
            return;
        }
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            if (!sqlite) {
                statement.execute("SELECT pg_advisory_xact_lock(" + LOCK + ")");
            }
            statement.execute("CREATE TABLE IF NOT EXISTS siml_schema (version INTEGER PRIMARY KEY)");
            for (int version = storedVersion(connection) + 1; version <= VERSION; version++) {
                for (String sql : script(version)
                        .replace("/* clustered */", sqlite ? "WITHOUT ROWID" : "")

                        // SQLite cannot replace a view, and PostgreSQL cannot drop one that users have built on.
                        .replaceAll("REPLACE VIEW (\\w+)", sqlite ? "DROP VIEW $1; CREATE VIEW $1" : "CREATE OR $0")
                        .split(";\\s*", -1)) {
                    if (!sql.isBlank()) {
                        statement.execute(sql);
                    }
                }
                statement.execute("INSERT INTO siml_schema VALUES (" + version + ")");
            }
        }
        connection.commit();
    }

    private static int storedVersion(Connection connection) throws SQLException {
        try (ResultSet table = connection.getMetaData().getTables(null, connection.getSchema(), "siml_schema", null)) {
            if (!table.next()) {
                return 0;
            }
        }
        int version = Sql.query(connection, "SELECT MAX(version) FROM siml_schema", List.of(), row -> row.getInt(1))
                .get(0);
        if (version > VERSION) {
            throw new SQLException("its tables have version " + version + ", which needs a newer release");
        }
        return version;
    }

    private static String script(int version) {
        try (InputStream in = requireNonNull(Schema.class.getResourceAsStream("schema-" + version + ".sql"))) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
