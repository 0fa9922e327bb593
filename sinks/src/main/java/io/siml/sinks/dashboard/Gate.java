package io.siml.sinks.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import io.javalin.http.UnauthorizedResponse;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Lets in those who have the token. Without one, it keeps other web sites from reading loopback through a browser. */
final class Gate {
    private static final String LOOPBACK_HOST = "(?i)(localhost|127(\\.\\d{1,3}){3}|\\[[0:]+1])(:\\d+)?";
    private static final Set<String> OPEN = Set.of("/health", "/login", "/page/style.css", "/page/icon.svg");

    /** The token's hash, which is also the cookie's value, whatever characters the token has. */
    private final Optional<String> pass;

    Gate(Optional<String> token) {
        this.pass = token.map(Gate::hash);
    }

    void guard(RoutesConfig routes) {
        routes.before(context -> {
            context.header("Content-Security-Policy", "default-src 'self'; base-uri 'none'; form-action 'self'")
                    .header("X-Content-Type-Options", "nosniff")
                    .header("Cache-Control", "no-store");
            if (context.path().equals("/") && !hasPass(context)) {
                Dashboard.send(context.status(401), "login.html");
                context.skipRemainingHandlers();
            } else if (!OPEN.contains(context.path())) {
                check(context);
                if (context.method().equals(HandlerType.POST)) {
                    checkOrigin(context);
                }
            }
        });
        routes.wsBeforeUpgrade(context -> {
            check(context);
            checkOrigin(context);
        });
        routes.post("/login", this::logIn);
    }

    /** A browser names the page behind every request that writes, and a cookie goes along whichever page that is. */
    private static void checkOrigin(Context context) {
        String origin = context.header("Origin");
        if (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(context.header("Host"))) {
            throw new ForbiddenResponse("The page is from another site.");
        }
    }

    private void logIn(Context context) {
        String offered = hash(Objects.requireNonNullElse(context.formParam("token"), ""));
        if (matches(offered)) {
            context.header("Set-Cookie", cookieName() + "=" + offered + "; Max-Age=34560000; HttpOnly; SameSite=Lax");
        }
        // Back to the view that was asked for.
        String from = Objects.requireNonNullElse(context.header("Referer"), "");
        context.status(303)
                .header("Location", from.matches("[!-~]*\\?[!-~]*") ? "./" + from.substring(from.indexOf('?')) : "./");
    }

    private void check(Context context) {
        if (!hasPass(context)) {
            context.header("WWW-Authenticate", "Bearer");
            throw new UnauthorizedResponse("This needs the token, as 'Authorization: Bearer TOKEN'.");
        }
        if (pass.isEmpty() && !String.valueOf(context.header("Host")).matches(LOOPBACK_HOST)) {
            throw new ForbiddenResponse("Without a token, the dashboard answers only as localhost.");
        }
    }

    private boolean hasPass(Context context) {
        String header = Objects.requireNonNullElse(context.header("Authorization"), "");
        return pass.isEmpty()
                || matches(hash(header.replaceFirst("(?i)^Bearer +", "")))
                || matches(Objects.requireNonNullElse(context.cookie(cookieName()), ""));
    }

    private boolean matches(String offered) {
        return pass.filter(right -> MessageDigest.isEqual(right.getBytes(UTF_8), offered.getBytes(UTF_8)))
                .isPresent();
    }

    /** Cookies do not tell ports apart, and one host may have several dashboards. */
    private String cookieName() {
        return "siml-" + hash(pass.orElse("")).substring(0, 4);
    }

    private static String hash(String text) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }
}
