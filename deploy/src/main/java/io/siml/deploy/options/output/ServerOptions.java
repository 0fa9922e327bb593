package io.siml.deploy.options.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.siml.core.InputException;
import io.siml.ingest.file.UserFiles;
import io.siml.sinks.Secret;
import io.siml.sinks.archive.Archive;
import io.siml.sinks.dashboard.DashboardSettings;
import io.siml.sinks.history.Database;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where the dashboard listens. */
public final class ServerOptions {
    public static final int DEFAULT_PORT = 8080;

    private static final int LEAST_TOKEN_LENGTH = 8;
    private static final int MAX_PHOTO_BYTES = 30_000_000;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The dashboard's port; 0 for any. Default: 8080, but run and image serve none without it.")
    private @Nullable Integer port;

    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "Where the dashboard listens. Default: 127.0.0.1. Any other needs a token.")
    private String bind = "127.0.0.1";

    @Option(names = "--token-file", paramLabel = "FILE", description = "The dashboard's token. Default: SIML_TOKEN.")
    private @Nullable Path tokenFile;

    @Option(
            names = "--photo",
            paramLabel = "FILE",
            description = "A photograph of the map's field, to show beneath it.")
    private @Nullable Path photoFile;

    public boolean hasPort() {
        return port != null;
    }

    /** The demo must start even where the default port is taken. */
    public void fallBackOnAnyPort() {
        if (port == null) {
            try (ServerSocket trial = new ServerSocket(DEFAULT_PORT, 1, address())) {
                port = trial.getLocalPort();
            } catch (IOException e) {
                port = 0;
            }
        }
    }

    /** Refuses what {@link #settings} would, before anything has started. */
    public void check() {
        Optional<String> token = token();
        photo();
        if (port != null && (port < 0 || port > 0xFFFF)) {
            throw new InputException("--port must be from 0 to 65535, but is " + port + ".");
        }
        if (!address().isLoopbackAddress() && token.isEmpty()) {
            throw new InputException("--bind " + bind
                    + " opens the dashboard to other machines, so it needs a token."
                    + " Set SIML_TOKEN, or give --token-file.");
        }
        if (token.isPresent() && token.get().length() < LEAST_TOKEN_LENGTH) {
            throw new InputException("the token needs at least " + LEAST_TOKEN_LENGTH + " characters.");
        }
    }

    public DashboardSettings settings(
            Optional<DashboardSettings.Job> job, Database database, Optional<Archive> archive) {
        check();
        return new DashboardSettings(
                address(), Objects.requireNonNullElse(port, DEFAULT_PORT), token(), photo(), job, database, archive);
    }

    private Optional<DashboardSettings.Photo> photo() {
        return Optional.ofNullable(photoFile)
                .map(file ->
                        UserFiles.naming(file, () -> {
                            if (Files.size(file) > MAX_PHOTO_BYTES) {
                                throw new InputException("a photograph may have up to 30 MB.");
                            }
                            byte[] content = Files.readAllBytes(file);
                            String start = new String(content, 0, Math.min(12, content.length), ISO_8859_1);
                            String kind = Map.of("png", ".PNG.*", "jpeg", "\u00FF\u00D8.*", "webp", "RIFF....WEBP")
                                    .entrySet()
                                    .stream()
                                    .filter(each -> start.matches("(?s)" + each.getValue()))
                                    .findFirst()
                                    .orElseThrow(() -> new InputException("a photograph must be a JPEG, PNG or WebP."))
                                    .getKey();
                            return new DashboardSettings.Photo("image/" + kind, content);
                        }));
    }

    private Optional<String> token() {
        return new Secret("SIML_TOKEN", tokenFile == null ? null : tokenFile.toString()).read();
    }

    private InetAddress address() {
        try {
            return InetAddress.getByName(bind);
        } catch (UnknownHostException e) {
            throw new InputException("--bind: '" + bind + "' is no address.", e);
        }
    }
}
